package org.biomil.data.internal.wfdb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Recording;
import org.biomil.data.Recordings;
import org.biomil.data.SharedData;
import org.biomil.data.Signals;
import org.biomil.data.internal.signals.SampleGrid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Compares with what WFDB's own tools print for the sample records of wfdb-python. */
class ExpectedOutputTest {
  private static Path sample(String name) {
    return SharedData.path("wfdb-format-tests/sample-data").resolve(name);
  }

  private static List<String> expected(String name) throws IOException {
    try (InputStream raw =
            Files.newInputStream(SharedData.path("wfdb-format-tests/target-output/" + name));
        InputStream in = name.endsWith(".gz") ? new GZIPInputStream(raw) : raw) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .map(String::strip)
          .toList();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1a, test01_00s, 0, '', digital",
    "1b, a103l, 12500, 2 0, physical",
    "1c, a103l.mat, 20000, 0 1, digital",
    "1c, a103l-no-len, 20000, 0 1, digital",
    "1d, 3000003_0003, 125, 1, physical",
    "1f.gz, binformats, 0, '', digital",
    "flac.gz, flacformats, 0, '', digital",
    "2b, 100, 1, 1, digital",
    "2b, 100-no-len, 1, 1, digital",
    "2c, 100_3chan, 0, '', physical",
    "2d, 310derive, 2, '', digital",
    "2e, 311derive, 1, '', physical",
    "3b, s0010_re, 5000, 13 0 4 8 3, physical",
    "4a, test01_00s_skewframe, 0, '', digital averaged",
    "4b, 03700181, 0, '', digital averaged",
    "4d, test01_00s_skewframe, 0, '', physical",
    "multi-fixed-c, multi-segment/fixed1/v102s, 70000, 1 0 3, physical",
    "multi-fixed-d.gz, multi-segment/041s/041s, 0, 3 2 1, digital",
    "multi-variable-a, multi-segment/s00001/s00001-2896-10-10-00-31, 14428365, '', physical",
    "multi-variable-d, multi-segment/p000878/p000878-2137-10-26-16-57, 3550, 0 1, digital"
  })
  void signalsMatch(String target, String record, long from, String signals, String mode)
      throws IOException {
    List<String[]> rows = expected("record-" + target).stream().map(l -> l.split("\\s+")).toList();
    Recording recording = Recordings.open(sample(record));
    List<String> names =
        Arrays.stream(signals.split(" "))
            .filter(s -> !s.isEmpty())
            .map(s -> Signals.names(recording).get(Integer.parseInt(s)))
            .toList();
    SampleGrid grid =
        mode.contains("averaged")
            ? SampleGrid.slowest(recording, names)
            : SampleGrid.fastest(recording, names);
    double[][] found = grid.read(from, rows.size(), mode.contains("digital"));
    assertThat(found.length).isEqualTo(rows.get(0).length);
    for (int i = 0; i < rows.size(); i++) {
      for (int c = 0; c < found.length; c++) {
        double value = rows.get(i)[c].equals("-") ? Double.NaN : Double.parseDouble(rows.get(i)[c]);
        if (!(Math.abs(found[c][i] - value) <= 1e-8)) {
          assertThat(Double.valueOf(found[c][i]))
              .as("row %d, column %d", i, c)
              .isEqualTo(Double.valueOf(value));
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"ann-1, 100.atr, 360", "ann-2, 12726.anI, 250", "ann-3, 1003.atr, 360"})
  void annotationsMatch(String target, String file, double rate) throws IOException {
    List<String> lines = expected(target);
    List<AnnotationFile.Entry> entries = AnnotationFile.read(sample(file)).entries();
    var annotations = WfdbAnnotations.read(sample(file));
    assertThat(entries).hasSameSizeAs(lines);
    for (int i = 0; i < lines.size(); i++) {
      String[] fields = lines.get(i).split("\\s+", 7);
      assertThat(annotations.get(i).time()).isEqualTo(Long.parseLong(fields[1]) / rate);
      assertThat(entries.get(i).symbol()).isEqualTo(fields[2]);
      assertThat(entries.get(i).text()).isEqualTo(fields.length > 6 ? fields[6] : "");
    }
  }

  /** WFDB rounds the mean of a frame to an integer before it calibrates it. */
  @Test
  void calibratedFrameMeansMatch() throws IOException {
    List<String> rows = expected("record-4c");
    List<WfdbHeader.Signal> signals = HeaderParser.parse(sample("03700181.hea")).signals();
    double[][] means =
        SampleGrid.slowest(Recordings.open(sample("03700181")), List.of())
            .read(1000, rows.size(), true);
    for (int i = 0; i < rows.size(); i++) {
      assertThat(
              Arrays.stream(rows.get(i).split("\\s+")).mapToDouble(Double::parseDouble).toArray())
          .containsExactly(
              new double[] {
                signals.get(0).scale().physical((int) means[0][i]),
                signals.get(2).scale().physical((int) means[2][i])
              },
              within(1e-8));
    }
  }

  /** Its other rows are those of multi-variable-a. */
  @Test
  void theFirstRowOfMultiVariableBLiesInAnAbsentFile() throws IOException {
    assertThat(expected("record-multi-variable-b").subList(1, 11))
        .isEqualTo(expected("record-multi-variable-a"));
    Recording recording = Recordings.open(sample("multi-segment/s00001/s00001-2896-10-10-00-31"));
    assertThatThrownBy(() -> recording.read(0, 14428364, 11))
        .hasMessageContaining("3975656_0011.dat is missing");
  }

  @Test
  void annotationsKeepTheirOwnResolution() {
    var fine = WfdbAnnotations.read(sample("03700181.gqrsh"));
    assertThat(AnnotationFile.read(sample("03700181.gqrsh")).resolution()).hasValue(500);
    assertThat(fine.get(fine.size() - 1).time()).isCloseTo(600, within(1.0));
  }

  @Test
  void everyCompleteRecordMeetsItsChecksums() throws IOException {
    String incomplete =
        "(1003|12726|drive02.*|n16|n8_.*|wave_4|3975656_00(09|10|11)|.*layout|p000878.*|s00001-.*-31)\\.hea";
    try (Stream<Path> files = Files.walk(sample(""))) {
      List<Path> headers =
          files
              .filter(f -> f.toString().endsWith(".hea"))
              .filter(f -> !f.getFileName().toString().matches(incomplete))
              .toList();
      assertThat(headers).hasSizeGreaterThan(60);
      assertThat(headers.stream().flatMap(header -> Wfdb.open(header).verify().stream())).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({"12726", "drive02", "n16", "n8_evoked_raw_95_F1_R9", "wave_4"})
  void aMissingSignalFileIsNamed(String record) {
    Path path = sample(record);
    assertThatThrownBy(() -> Recordings.open(path))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(record + ".dat is missing");
  }
}
