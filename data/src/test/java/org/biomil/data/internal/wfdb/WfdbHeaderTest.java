package org.biomil.data.internal.wfdb;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.biomil.data.Annotation;
import org.biomil.data.BadInputException;
import org.biomil.data.Channel;
import org.biomil.data.Mutations;
import org.biomil.data.Recording;
import org.biomil.data.Recordings;
import org.biomil.data.Signals;
import org.biomil.data.internal.signals.ChannelView;
import org.biomil.data.internal.signals.RecordingSummary;
import org.biomil.data.internal.signals.StoredRecording;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WfdbHeaderTest {
  private static final String VARIABLE = "m/4 2 100 7|layout 0|a 2|~ 1|b 4";

  @TempDir Path folder;

  @BeforeEach
  void writeSamplesAndSegments() {
    Signals.write(
        folder.resolve("x.dat"), new byte[] {100, 0, (byte) 200, 0, 44, 1, 0, (byte) 128});
    header("layout", "layout 2 100 0|~ 0 100/mV 16 0 0 0 0 II|~ 0 100/mV 16 0 0 0 0 V");
    header("a", "a 2 100 2|x.dat 16 100/mV 16 0 0 0 0 V|x.dat 16 50/mV 16 0 0 0 0 II");
    header("b", "b 1 100 4|x.dat 16 0.1/uV 16 0 0 0 0 II");
  }

  private Path header(String name, String lines) {
    return Signals.write(folder.resolve(name + ".hea"), lines.replace('|', '\n'));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "7 1|x.dat 16",
        "7 1 250/128(3) 0|x.dat 16 0",
        "7.mat 1 250 4 05-Feb-2020 11:39:16|x.dat 16x1+0 200.0(0)/mV",
        "db/7 1 250 4 0:0:0 0/0/0|db/x.dat 16",
        "db/12/r 1 250 4|db\\x.dat 16 2e2 12",
        "\uFEFF# note|\t7  1\t250.0 4 ||x.dat\t16 200 12 0 100 1|#end"
      })
  void oddHeadersMeanTheSame(String lines) {
    Recording recording = Recordings.open(header("7", lines));
    assertThat(recording.channels()).containsExactly(new Channel("ch1", "mV", 250, 4));
    assertThat(Signals.all(recording, 0)).containsExactly(0.5, 1, 1.5, NaN);
  }

  @Test
  void commentsAreShown() {
    Path header = header("r", "#Age: 50|r 1 250 4|x.dat 16|#|# Dx: 164889003,59118001");
    assertThat(RecordingSummary.of(Wfdb.open(header)))
        .containsEntry("comments", Map.of("#1", "Age: 50", "#2", "Dx: 164889003,59118001"));
  }

  @Test
  void aRecordMayBeOnlyAnnotations() {
    List<Annotation> rhythms = List.of(new Annotation(1, 3, "(AFIB"), new Annotation(4, 6, "(N"));
    WfdbWriter.writeAnnotations(folder.resolve("r.atr"), 250, rhythms);
    StoredRecording annotated = Wfdb.open(header("r", "r 0 250 2500"));
    assertThat(annotated.channels()).isEmpty();
    assertThat(annotated.annotationSets()).containsEntry("atr", rhythms);
    assertThat(RecordingSummary.of(Wfdb.open(header("r", "r 0 250 0"))))
        .containsEntry("annotations", Map.of("atr", Map.of("(AFIB", 1L, "(N", 1L)));
  }

  @Test
  void aChannelIsFoundWithoutTheCommaThatEndsItsName() {
    Recording recording =
        Recordings.open(
            header("r", "r 2 125 2|x.dat 16 200 16 0 0 0 0 III, |x.dat 16 200 16 0 0 0 0 II, "));
    assertThat(ChannelView.indexOf(recording, "II")).isEqualTo(1);
    assertThat(ChannelView.indexOf(recording, "II,")).isEqualTo(1);
  }

  @Test
  void aWideBaselineDoesNotOverflow() {
    Recording recording = Recordings.open(header("r", "r 1 250 1|x.dat 32 1(-2147483648)/uV"));
    assertThat(Signals.all(recording, 0)).containsExactly(100 + 200 * 65536 + 2147483648.0);
  }

  @Test
  void aWrongChecksumIsOnlyReported() {
    Path header = header("r", "r 1 250 2|x.dat 16 100 16 0 100 299 0 II");
    assertThat(Wfdb.open(header).verify()).singleElement().asString().contains("II", "299", "300");
    assertThat(Signals.all(Recordings.open(header), 0)).containsExactly(1, 2);
  }

  @Test
  void segmentsAreJoinedByNameWithTheirOwnGainsAndUnits() {
    Recording recording = Recordings.open(header("m", VARIABLE));
    assertThat(Signals.all(recording, 0)).containsExactly(4, NaN, NaN, 1, 2, 3, NaN);
    assertThat(Signals.all(recording, 1)).containsExactly(1, 3, NaN, NaN, NaN, NaN, NaN);
    assertThat(recording.readDigital(0, 0, 4)).containsExactly(400, -32768, -32768, 100);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "r 1 250 5|x.dat 16; promises 5 samples, found 4",
        "r 1 250 8000000000|x.dat 16; promises 8000000000 samples",
        "r 2000000000 250 4|x.dat 16; signal count: expected 0 to 4096",
        "r 2 250 4|x.dat 16; expected 2 signal lines, found 1",
        "r 1 0 4|x.dat 16; sampling rate",
        "r 1 250 4|x.dat 17; found 17",
        "r 1 250 4|x.dat 16 high; line 2: expected the gain, found 'high'",
        "r 1 250 4|x.dat 16x2000000000; samples per frame",
        "r 1 250 4|x.dat 516; not a FLAC stream",
        "r/1 1 100 4|r 4; lists itself",
        "r/2 1 100 8|b 4|loop 4; has segments itself",
        "r/1 1 100 9|b 9; expected 9 samples",
        "r/1 1 100 9|b 4; its segments hold 4",
        "r/2 1 100 8|b 4|gone 4; gone.hea is missing"
      })
  void faultsAreNamed(String lines, String message) {
    header("loop", "loop/1 1 100 4|r 4");
    Path header = header("r", lines);
    assertThatThrownBy(() -> Signals.readThrough(header))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void filesThatOnlyShareTheNameAreNotTheRecord() {
    header("x", "x 1 250 4|x.dat 16");
    assertThatThrownBy(() -> Recordings.open(folder.resolve("x.csv")))
        .hasMessageContaining("no such file");
    Path marks = Signals.write(folder.resolve("x.atr"), new byte[] {9, 4, 0, 0});
    assertThatThrownBy(() -> Recordings.open(marks)).hasMessageContaining("name x.hea");
    Path table = Signals.write(folder.resolve("x.csv"), "time,a\n0,1\n0.5,2\n");
    assertThat(Signals.names(Recordings.open(table))).containsExactly("a");
  }

  @Test
  void mutantsAreReadOrRefused() {
    Path joined = header("m", VARIABLE);
    assertThat(Mutations.run(folder.resolve("a.hea"), 400, Signals::readThrough)).isPositive();
    for (String name : List.of("m.hea", "layout.hea", "b.hea")) {
      assertThat(Mutations.run(folder.resolve(name), 200, f -> Signals.readThrough(joined)))
          .isPositive();
    }
    Path marks = folder.resolve("a.atr");
    WfdbWriter.writeAnnotations(
        marks, 100, List.of(new Annotation(1, 0, "(N"), new Annotation(90, 0, "V")));
    assertThat(Mutations.run(marks, 300, WfdbAnnotations::read)).isPositive();
  }
}
