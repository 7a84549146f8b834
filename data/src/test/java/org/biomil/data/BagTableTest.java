package org.biomil.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.biomil.data.internal.bags.BagTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BagTableTest {
  private static final List<String> EXPECTED =
      List.of("a 1 [[1.5, 2.0], [5.0, NaN]]", "b 0 [[3.0, -4.0]]");

  @TempDir Path folder;

  /** Each bag's id, label and values as one line. */
  static List<String> describe(List<Bag> bags) {
    return bags.stream()
        .map(
            b ->
                b.id()
                    + " "
                    + b.label().orElse("-")
                    + " "
                    + Arrays.deepToString(b.features().rows()))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "bag,label,x,y\na,1,1.5,2\nb,0,3,-4\na,1,5,\n",
        "Results;;;\n\nx;Bag ID;y;Class;\n1,5;a;2;1.;\n3;b;-4;0,0;\n5;a;?;+1;\n",
        ",bag,instance,label,note,x,y\n0,a,1,1,ok,1.5,2\n1,a,2,,,5,NA\n2,b,1,0,ok,3,-4\n",
        "bag,label,x,y,class\n,-,mV,ms,\na,1,1.5,2,1\na,1,5,,1\nb,0,3,-4,0\n",
        "# bag,label,x,y\na,1,1.5,2\na,1,5,nan\nb,0,3,-4\n"
      })
  void readsTheSameBagsHoweverTheyAreSaved(String text) throws IOException {
    List<Bag> bags = read(text).bags();
    assertThat(describe(bags)).isEqualTo(EXPECTED);
    assertThat(bags.get(0).features().names()).containsExactly("x", "y");
  }

  @Test
  void readsTablesWithoutAHeader() throws IOException {
    assertThat(describe(read("1,a,1.5,2\n1,a,5,\n0,b,3,-4\n", "label", "bag").bags()))
        .isEqualTo(EXPECTED);
    String uci = "a,a1,1.5,2,1.\na,a2,5,?,1.\nb,b1,3,-4,0.\n";
    assertThat(describe(read(uci, "bag", "skip", "...", "label").bags())).isEqualTo(EXPECTED);
    assertThat(describe(read(uci).bags())).isEqualTo(EXPECTED);
    assertThat(read(uci).bags().get(0).features().names()).isEmpty();
  }

  @Test
  void namesTheColumnsOfAForeignHeader() throws IOException {
    Dataset data = read("muscle,ill,x,y\na,1,1.5,2\na,1,5,\nb,0,3,-4\n", "bag", "label");
    assertThat(describe(data.bags())).isEqualTo(EXPECTED);
    assertThat(data.bags().get(0).features().names()).containsExactly("x", "y");
  }

  @ParameterizedTest
  @CsvSource({
    "-1 +1 1.0, -1 1 1",
    "TRUE False WAHR, true false true",
    "1 false yes 0, 1 0 1 0",
    "-1 0 1, -1 0 1",
    "Normal normal PVC, Normal Normal PVC",
    "A a none, A a none",
    "2.50 10 NA, 2.5 10 -",
    "V|1. V, V|1 V"
  })
  void givesEachLabelOneSpelling(String written, String expected) throws IOException {
    StringBuilder text = new StringBuilder("bag,label,x\n");
    for (String label : written.split(" ")) {
      text.append(text.length()).append(',').append(label).append(",0\n");
    }
    assertThat(read(text.toString()).bags())
        .extracting(bag -> bag.label().orElse("-"))
        .containsExactly(expected.split(" "));
  }

  @Test
  void namesThePlaceAndCauseOfEachFault() {
    assertRefused("bag,label,x\na,1,0\nb,0,0\na,0,0\n", "line 4: bag 'a' has conflicting labels");
    assertRefused("bag,patient,x\na,1,0\na,2,0\n", "bag 'a' has conflicting subjects");
    assertRefused("bag,label,x\na,1,0\n,1,0\n", "line 3, column 1: expected the name of a bag");
    assertRefused("bag,label,x\na,1,0\na,1,oops\n", "line 3, column 3: expected a number");
    assertRefused("bag,label,x\na,1,3 mV\n", "expected a number, found '3 mV'");
    assertRefused("bag,label,x,x\na,1,0,0\n", "column 4: expected a name that no other");
    assertRefused("bag,x\na,1\nb,2\nTotal,3\n", "line 4: looks like a row of totals");
    assertRefused("bag,label\na,1\n", "expected columns of numeric features");
    assertRefused("bag,label,x\na,#REF!,1\n", "spreadsheet error");
    assertRefused("1,1,0.5\n1,1,0.7\n", "--columns label,bag");
    assertRefused("1,1\n", "expected features beside", "label", "bag");
    assertRefused("1,1,2\n", "did you mean 'label'?", "lable", "bag");
    assertRefused("1,1,2\n", "expected 'bag'", "label");
  }

  @Test
  void readsBackWhatItWrites() {
    Random random = new Random(2);
    Path file = folder.resolve("bags.csv");
    for (int trial = 0; trial < 30; trial++) {
      int width = 1 + random.nextInt(5);
      List<Bag> bags = new ArrayList<>();
      for (int b = random.nextInt(6); b >= 0; b--) {
        double[][] rows = new double[1 + random.nextInt(4)][];
        Arrays.setAll(rows, i -> random.doubles(width).map(u -> Math.log(u - 0.1)).toArray());
        String id = "=,\"#é;-".charAt(random.nextInt(7)) + "b" + b;
        bags.add(Bag.of(id, new Features(List.of(), rows)).withLabel("" + (random.nextInt(3) - 1)));
      }
      BagTable.write(file, bags);
      assertThat(describe(Datasets.read(file).bags())).isEqualTo(describe(bags));
    }
  }

  private Dataset read(String text, String... columns) throws IOException {
    return Datasets.read(
        Files.writeString(folder.resolve("bags.csv"), text),
        ReadOptions.none().withColumns(List.of(columns)));
  }

  private void assertRefused(String text, String message, String... columns) {
    assertThatThrownBy(() -> read(text, columns))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
