package org.biomil.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WindowsTest {
  @TempDir Path folder;
  private List<Path> records;
  private Path manifest;

  @BeforeEach
  void writeRecord() {
    manifest = folder.resolve("out/m.csv");
    records =
        List.of(
            ManifestTest.record(
                folder.resolve("p1"),
                45,
                new Annotation(0, 0, "(N"),
                new Annotation(10, 0, "V"),
                new Annotation(15, 0, "(AFIB"),
                new Annotation(19.9, 0, "E"),
                new Annotation(30, 0, "(N"),
                new Annotation(31, 0, "E"),
                new Annotation(35, 0, "e")),
            folder.resolve("p1.dat"),
            folder.resolve("p1.atr"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "atr:V; none V none none",
        "atr:V,E; none V+E none V+E",
        "atr:V|E; none V|E none E",
        "atr:e; none none none e",
        "atr:afib; none afib afib none",
        "atr:(AFIB; none AFIB AFIB none",
        "atr:N; none none none none"
      })
  void labelsStripsByTheMarksThatTouchThem(String rule, String labels) {
    assertThat(Windows.ofSeconds(10).labelFrom(rule).write(records, manifest).bags())
        .extracting(bag -> bag.label().orElseThrow())
        .containsExactly(labels.split(" "));
  }

  @Test
  void theManifestKeepsARateThatTheFilesDoNotState() throws IOException {
    Path samples = Files.writeString(folder.resolve("eeg.txt"), "Cz\n" + "0.5\n-1.5\n".repeat(50));
    Windows.whole().readWith(ReadOptions.none().withRate(12.5)).write(List.of(samples), manifest);
    assertThat(Files.readAllLines(manifest))
        .containsExactly(
            "file,label,subject,start,end,id,beats,rate", "../eeg.txt,,eeg,0,8,eeg,,12.5");
    assertThat(Datasets.read(manifest).bags()).hasSize(1);
  }

  @Test
  void writesRelativePathsAndNoLabelsWithoutARule() {
    Windows.ofSeconds(44.7).step(0.1).write(records, manifest);
    assertThat(manifest)
        .hasContent(
            """
            file,label,subject,start,end,id,beats
            ../p1.hea,,p1,0,44.7,p1_0001,../p1.atr
            ../p1.hea,,p1,0.1,44.8,p1_0002,../p1.atr
            ../p1.hea,,p1,0.2,44.9,p1_0003,../p1.atr
            ../p1.hea,,p1,0.3,45,p1_0004,../p1.atr
            """);
  }

  @Test
  void takesLabelsFromATableOfEvents() throws IOException {
    Files.writeString(folder.resolve("p1.events.tsv"), "onset\tduration\ttype\n18\t4\tApnea\n");
    assertThat(Windows.ofSeconds(10).labelFrom("events.tsv:Apnea").write(records, manifest).bags())
        .extracting(bag -> bag.label().orElseThrow())
        .containsExactly("none", "Apnea", "Apnea", "none");
  }

  @Test
  void takesLabelsFromInsideAnEdfFile() {
    Path edf = SharedData.path("edf-format-tests").resolve("test_generator.edf");
    Windows windows = Windows.ofSeconds(200).labelFrom("edf:recording starts");
    assertThat(windows.write(List.of(edf), manifest).bags())
        .extracting(bag -> bag.label().orElseThrow())
        .containsExactly("recording starts", "none", "none");
  }

  @Test
  void refusesBadRequestsWithoutWriting() {
    assertRefused(Windows.ofSeconds(10).labelFrom("V"), "such as atr:V");
    assertRefused(Windows.ofSeconds(10).labelFrom("qrs:V"), "p1.qrs: no such annotation file");
    assertRefused(Windows.ofSeconds(10).labelFrom("edf:V"), "no annotations inside");
    assertRefused(Windows.ofSeconds(60), "no recording is as long");
    assertRefused(Windows.ofSeconds(1e-9), "at most 1000000 strips");
    assertThat(manifest).doesNotExist();
    manifest = records.get(0);
    assertRefused(Windows.ofSeconds(10), "is one of the inputs");
  }

  @ParameterizedTest
  @CsvSource({
    "101 106 108 109 112 114 115 116 118 119 122 124 201 203 205 207 208 209 215 220 223 230, 1127",
    "100 103 105 111 113 117 121 123 200 202 210 212 213 214 219 221 222 228 231 232 233 234, 1117"
  })
  void countsTheStripsOfTheMitBihProtocol(String names, int positive) {
    Path mitdb = SharedData.path("mitdb");
    List<Path> files = Arrays.stream(names.split(" ")).map(mitdb::resolve).toList();
    List<Bag> bags = Windows.ofSeconds(10).labelFrom("atr:V").write(files, manifest).bags();
    assertThat(bags).hasSize(3960);
    assertThat(bags)
        .filteredOn(bag -> bag.label().orElseThrow().equals("V"))
        .hasSize(positive)
        .allMatch(bag -> bag.beats().orElseThrow().stream().anyMatch(b -> b.label().equals("V")));
  }

  private void assertRefused(Windows windows, String message) {
    assertThatThrownBy(() -> windows.write(records, manifest))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
