package org.biomil.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.biomil.data.EpisodesTest.labels;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.biomil.data.internal.messages.Warnings;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Labels as people write them. In the tables, a slash separates those of different bags. */
class LabelTextTest {
  @TempDir Path folder;

  @BeforeEach
  void writeRecord() {
    ManifestTest.record(folder.resolve("a"), 1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      value = {
        "164889003,59118000/164889003,5911800 => 164889003|59118000 164889003|5911800 => several",
        "67741000119109,426177001/426783006 => 67741000119109|426177001 426783006 => several",
        "1,2,3/1,20/2 => 1|2|3 1|20 2 => several",
        "AF,RBBB/AF;RBBB/AF/RBBB => AF|RBBB AF|RBBB AF RBBB => several",
        "noise, ectopic/ectopic => noise|ectopic ectopic => several",
        "myopathy, mild/myopathy => myopathy, mild myopathy => separate them with |",
        "[0, 10)/[10, 20) => [0, 10) [10, 20) => separate them with |",
        "1,5/2/2,5 => 1.5 2 2.5 => decimal comma",
        "ectopic/ectopic./normal => ectopic ectopic. normal => as two classes",
        "410.1/410.10 => 410.1 410.10 => as two classes",
        "007/7 => 007 7 => as two classes",
        "1/1.0/0 => 1 1 0 => as one class",
        "yes/1/0 => 1 1 0 => as one class",
        "12345678901234567890/0.12345678901234567891 => 12345678901234567890 0.12345678901234567891 =>",
        "1E5/1.0000000e+00/1 000/1+/2- => 1E5 1 1 000 1+ 2- =>",
        "1,234.5/0.25 => 1234.5 0.25 =>",
        "1.234,5/1 234,25/0,05 => 1234.5 1234.25 0.05 =>",
        "{'A':\u00a01,\u00a0'B':\u00a02} => A|B =>",
        "0,05/1,2/2 => 0.05 1.2 2 =>",
        "{'NORM': 100.0, 'SR': 0.0}/{'IMI': 50.0}/{} => NORM|SR IMI none =>",
        "{'AF': 1, 'MI': 0}/{'AF': 0, 'MI': 0} => AF none =>",
        "{\"AF\": true, \"MI\": false}/{\"MI\": true} => AF MI =>",
        "['ST, T', 'MI']/['A' 'B']/[]/[3, 12] => ST, T|MI A|B none 3|12 =>",
        "[/none => [ none =>"
      })
  void keepsTheTextAndSaysWhatItAssumed(String written, String expected, String warning)
      throws IOException {
    assertThat(labels(read(written, ",").bags())).isEqualTo(expected);
    List<String> said =
        Warnings.said().stream().filter(w -> w.contains(folder.toString())).toList();
    if (warning == null) {
      assertThat(said).isEmpty();
    } else {
      assertThat(said).singleElement().asString().contains(warning);
    }
  }

  @Test
  void refusesWhatMayBeReadTwoWays() throws IOException {
    assertThatThrownBy(() -> read("1,2/1,20/1/2", ","))
        .hasMessageContaining("m.csv: line 2: the label '1,2' may be two classes or one number");
    assertThatThrownBy(() -> read("[0, 1, 0]/[1, 0, 0]", ","))
        .hasMessageContaining("names no classes");
    assertThat(labels(read("1,2/3,7/2", ";").bags())).isEqualTo("1.2 3.7 2");
    assertThat(labels(read("164889003,59118001", ";").bags())).isEqualTo("164889003|59118001");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      value = {
        "N/A/O/~ => N,A => N A",
        "N/A/O/~ => N,A+O => N A+O A+O",
        "N/A/O/~ => AF=A,rest=* => rest AF rest rest",
        "N/A/O/~ => odd=O+~,* => N A odd odd",
        "N/A/O/~ => A => none A none none",
        "N/AF/O => N|AF=A => N AF",
        "1+/2/1 => low=1++1,2 => low 2 low",
        "1|2/2/3|4 => x=1+2,4 => x x 4",
        "a|b/b/c => a,c => a none c",
        "Sleep stage W/Sleep stage 3/Sleep stage 4 => W,N3=3+4 => W N3 N3"
      })
  void keepsMergesAndRenamesClasses(String written, String rule, String expected)
      throws IOException {
    Dataset chosen = Datasets.withClasses(read(written, ","), rule);
    assertThat(labels(chosen.bags())).isEqualTo(expected);
  }

  @Test
  void looksClassesUpInATable() throws IOException {
    Path table =
        Files.writeString(
            folder.resolve("statements.csv"),
            ",description,group\nIMI,inferior,MI\nAMI,anterior,mi\nNORM,normal,NORM\nSR,sinus,\n");
    Dataset data = read("NORM|SR/IMI|AMI/SR", ",");
    assertThat(labels(Datasets.withClasses(data, table + ":group").bags()))
        .isEqualTo("NORM MI none");
    assertThatThrownBy(() -> Datasets.withClasses(data, table + ":grup"))
        .hasMessageContaining("did you mean 'group'");
  }

  @Test
  void refusesChoicesThatCannotBeMeant() throws IOException {
    Dataset data = read("normal/ectopic", ",");
    assertThatThrownBy(() -> Datasets.withClasses(data, "ectopik"))
        .hasMessageContaining("did you mean 'ectopic'");
    assertThatThrownBy(() -> Datasets.withClasses(data, "a=normal,b=normal"))
        .hasMessageContaining("in two classes");
    assertThatThrownBy(() -> Datasets.withClasses(data, "a=,b"))
        .hasMessageContaining("expected classes such as");
  }

  @Test
  void differentCodesStayDifferentInAnyFormOfList() throws IOException {
    Random random = new Random(17);
    List<List<String>> forms =
        List.of(
            List.of("", ",", ""),
            List.of("", "; ", ""),
            List.of("['", "', '", "']"),
            List.of("{'", "': 50, '", "': 15}"));
    for (int round = 0; round < 40; round++) {
      List<String> form = forms.get(round % forms.size());
      List<List<String>> bags = new ArrayList<>();
      for (int b = 0; b < 4; b++) {
        bags.add(
            random
                .longs(1 + random.nextInt(3), 1000, Long.MAX_VALUE)
                .mapToObj(
                    code ->
                        Long.toString(code).substring(0, 4 + random.nextInt(12))
                            + "0".repeat(random.nextInt(9)))
                .toList());
      }
      String written =
          bags.stream()
              .map(codes -> form.get(0) + String.join(form.get(1), codes) + form.get(2))
              .collect(Collectors.joining("/"));
      assertThat(read(written, ",").bags())
          .extracting(bag -> List.of(bag.label().orElseThrow().split("\\|")))
          .isEqualTo(bags);
    }
  }

  private Dataset read(String labels, String delimiter) throws IOException {
    String rows =
        Arrays.stream(labels.split("/"))
            .map(label -> "a" + delimiter + '"' + label.replace("\"", "\"\"") + "\"\n")
            .collect(Collectors.joining());
    return Datasets.read(
        Files.writeString(folder.resolve("m.csv"), "file" + delimiter + "label\n" + rows));
  }
}
