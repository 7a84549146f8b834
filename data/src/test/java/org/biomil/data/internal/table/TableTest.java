package org.biomil.data.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.biomil.data.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a,b\n1.5,-2\n1234.25,\n",
        "a;b\r\n1,5;-2\r\n1.234,25;NA\r\n",
        "a\tb\r1,5\t\u22122\r1 234,25\t?",
        "sep=|\na|b\n1.5|-2\n1,234.25|\n",
        "\"a\", \"b\"\n\"1,5\" , -2\n\"1234,25\", NaN\n",
        "Study 4, second visit;;\n;;\na;b;\n1,5;-2;\n\n;;\n1234,25;;\n",
        "# exported\n  a      b\n  1.5   -2e0\n# pause\n 1234.25 nan\n",
        "Title\n\na,b\n 1.5\u00a0,-2\n+1234.25,\n\u001a"
      })
  void readsTheSameNumbersHoweverTheyAreSaved(String text) throws IOException {
    assertThat(numbers(text)).containsExactly(1.5, -2.0, 1234.25, Double.NaN);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "windows-1252"})
  void decodesWithAndWithoutAByteOrderMark(String charset) throws IOException {
    List<String> marks = List.of(charset.contains("32") ? "\ufeff" : "", "\ufeff");
    for (String mark : charset.startsWith("UTF") ? marks : List.of("")) {
      Path file = folder.resolve("t.csv");
      Files.writeString(file, mark + "größe,€\n1,2\n", Charset.forName(charset));
      try (Table table = Table.open(file)) {
        assertThat(table.next().cells()).containsExactly("größe", "€");
      }
    }
  }

  @Test
  void readsANameTheSameInAFileOfMixedEncodings() throws IOException {
    Path file = Files.writeString(folder.resolve("t.csv"), "José\n");
    Files.writeString(file, "José", StandardCharsets.ISO_8859_1, StandardOpenOption.APPEND);
    try (Table table = Table.open(file)) {
      assertThat(table.preview()).extracting(row -> row.text(0)).containsExactly("José", "José");
    }
  }

  @Test
  void readsThousandsWhereAnotherCellProvesTheGrouping() throws IOException {
    assertThat(numbers("a;b\n1.234,5;1.200\n")).containsExactly(1234.5, 1200.0);
    assertThat(numbers("a\tb\n1,234.5\t1,200\n")).containsExactly(1234.5, 1200.0);
    assertRefused("a;b\n1,234;1.200\n", "expected one decimal mark");
  }

  @Test
  void readsOneColumnOfDecimalCommas() throws IOException {
    assertThat(numbers("ecg\n0,25\n1\n1,125\n")).containsExactly(0.25, 1.0, 1.125);
  }

  @Test
  void refusesWhatCouldBeReadTwoWays() {
    assertRefused("a,b\n\"1,234\",2\n", "line 2, column 1: expected one decimal mark");
    assertRefused("a;b\n0,5;2\n1;1.234\n", "line 3, column 2: expected one decimal mark");
    assertRefused("a,b\n1,2\n1,2,5\n1,2\n", "line 3: expected 2 cells, found 3");
    assertRefused("a,b\n1,2\n1,2\n1", "line 4: expected 2 cells, found 1");
    assertRefused("a,b\n1,2\n1,\"2\n3,4\n", "line 3: a quote");
    assertRefused("a,b\n1,1e999\n", "expected a number, found '1e999'");
    assertRefused("a,b\n1,2f\n", "expected a number, found '2f'");
    assertRefused("a,b\n1,\"2\"x\n", "line 2: text follows a closing quote");
    assertRefused("a,b\n1," + "9".repeat(500_000), "line 2: expected at most");
    assertRefused("\n \n", "is empty");
  }

  @Test
  void writesFormulasAsTextAndNumbersPlainly() throws IOException {
    Path file = folder.resolve("out.csv");
    CsvWriter.write(
        file,
        List.of("=a"),
        csv -> csv.row("-1", "+1", "-x", "@b,c", 0.1f, 10.0, 2.5e-5, Double.NaN, null, 7L));
    assertThat(file).hasContent("'=a\n-1,+1,'-x,\"'@b,c\",0.1,10,0.000025,,,7\n");
  }

  @Test
  void readsBackWhatItWrites() {
    Random random = new Random(1);
    Path file = folder.resolve("out.csv");
    for (int trial = 0; trial < 100; trial++) {
      StringBuilder text = new StringBuilder();
      random
          .ints(random.nextInt(6), 0, 15)
          .forEach(i -> text.append("='+-@,;|\"\n 1é#.".charAt(i)));
      String word = (text + "z").strip();
      double value = random.nextGaussian() * Math.pow(10, random.nextInt(40) - 20);
      CsvWriter.write(file, List.of("word", "value"), csv -> csv.row(word, value));
      try (Table table = Table.open(file)) {
        assertThat(table.next().cells()).as(word).containsExactly("word", "value");
        Row row = table.next();
        assertThat(row.text(0)).isEqualTo(word);
        assertThat(table.number(row, 1)).isEqualTo(value);
      }
    }
  }

  private void assertRefused(String text, String message) {
    assertThatThrownBy(() -> numbers(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  private List<Double> numbers(String text) throws IOException {
    List<Double> numbers = new ArrayList<>();
    try (Table table = Table.open(Files.writeString(folder.resolve("t.csv"), text))) {
      table.next();
      for (Row row = table.next(); row != null; row = table.next()) {
        for (int c = 0; c < table.width(); c++) {
          numbers.add(table.number(row, c));
        }
      }
    }
    return numbers;
  }
}
