package org.biomil.data.internal.edf;

import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.biomil.data.Annotation;
import org.biomil.data.Channel;
import org.biomil.data.Mutations;
import org.biomil.data.Recording;
import org.biomil.data.Recordings;
import org.biomil.data.SharedData;
import org.biomil.data.Signals;
import org.biomil.data.internal.messages.Warnings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EdfRecordingTest {
  private static final int LIST_SAMPLES = 24;
  private static final int[][] SMALL = {{1, 2, 3, 4, 5, 6}, {7, 8, 9}};

  @TempDir Path folder;

  /**
   * Records of 0.5 s that start as {@code lists} say. The first signal has the physical value
   * {@code 2 * digital + 10}; the second is a dummy with equal limits.
   */
  private Path edf(int bytes, String mark, String records, int[][] signals, List<String> lists) {
    StringBuilder text = new StringBuilder();
    pad(text, 168, bytes == 2 ? "0" : "\u00ffBIOSEMI");
    pad(text, 8, "01.01.20", "00.00.00", "1024");
    pad(text, 44, mark);
    pad(text, 8, records, "0.5");
    pad(text, 4, "3");
    pad(text, 16, "ECG", "ECG", "EDF Annotations");
    pad(text, 80, "", "", "");
    pad(text, 8, "\u00b5V", "x", "", "-190", "0", "-1", "210", "0", "1");
    pad(text, 8, "-100", "0", "-32768", "100", "0", "32767");
    pad(text, 80, "", "", "");
    int count = lists.size();
    pad(text, 8, "" + signals[0].length / count, "" + signals[1].length / count, "" + LIST_SAMPLES);
    pad(text, 32, "", "", "");
    for (int r = 0; r < count; r++) {
      for (int[] signal : signals) {
        for (int i = r * (signal.length / count); i < (r + 1) * (signal.length / count); i++) {
          for (int k = 0; k < bytes; k++) {
            text.append((char) (signal[i] >> (8 * k) & 0xff));
          }
        }
      }
      byte[] list = lists.get(r).replace('|', '\u0014').replace('~', '\u0015').getBytes(UTF_8);
      text.append(new String(Arrays.copyOf(list, LIST_SAMPLES * bytes), ISO_8859_1));
    }
    return Signals.write(folder.resolve("recording.rec"), (text + "trailing").getBytes(ISO_8859_1));
  }

  private static void pad(StringBuilder text, int width, String... fields) {
    Arrays.stream(fields).forEach(f -> text.append(f).append(" ".repeat(width - f.length())));
  }

  private Path discontinuous() {
    return edf(2, "EDF+D", "3", SMALL, List.of("+0.25||", "+0.75||\0+1.25~2|Apnée|V|", "+2.25||"));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void anyRangeComesBackWhateverTheRecordCountSays(int bytes) {
    Random random = new Random(bytes);
    for (int round = 0; round < 20; round++) {
      int records = 1 + random.nextInt(9);
      int[][] signals = new int[2][];
      Arrays.setAll(
          signals,
          s ->
              random
                  .ints((long) records * (1 + random.nextInt(40)))
                  .map(v -> v >> (32 - 8 * bytes))
                  .toArray());
      List<String> lists = IntStream.range(0, records).mapToObj(r -> "+" + r / 2.0 + "||").toList();
      Recording read =
          Recordings.open(edf(bytes, "", round % 2 == 0 ? "-1" : "" + records, signals, lists));
      assertThat(read.channels())
          .containsExactly(
              new Channel("ECG", "µV", 2.0 * signals[0].length / records, signals[0].length),
              new Channel("ECG_2", "", 2.0 * signals[1].length / records, signals[1].length));
      int from = random.nextInt(signals[0].length);
      int to = from + 1 + random.nextInt(signals[0].length - from);
      assertThat(read.read(0, from, to - from))
          .containsExactly(
              Arrays.stream(signals[0], from, to).mapToDouble(v -> 2.0 * v + 10).toArray());
      assertThat(read.readDigital(1, 0, signals[1].length)).isEqualTo(signals[1]);
    }
  }

  @Test
  void discontinuousRecordsKeepTheirPlaceAndAnnotationsTheirTime() {
    Recording read = Recordings.open(discontinuous());
    assertThat(Signals.all(read, 0)).containsExactly(12, 14, 16, 18, NaN, NaN, NaN, NaN, 20, 22);
    assertThat(read.read(1, 3, 2)).containsExactly(NaN, 9);
    assertThat(read.annotations())
        .containsExactly(new Annotation(1, 2, "Apnée"), new Annotation(1, 2, "V"));
  }

  @Test
  void aCutFileIsReadUpToItsLastWholeRecord() throws IOException {
    Path file = edf(2, "", "12", SMALL, List.of("", "", ""));
    assertThat(Signals.all(Recordings.open(file), 0)).containsExactly(12, 14, 16, 18, 20, 22);
    assertThat(Warnings.said()).anyMatch(w -> w.contains("the 3 whole data records of its 12"));
    byte[] bytes = Files.readAllBytes(file);
    Signals.write(file, Arrays.copyOf(bytes, bytes.length - 20));
    assertThat(Signals.all(Recordings.open(file), 0)).containsExactly(12, 14, 16, 18);
    Signals.write(file, Arrays.copyOf(bytes, 1030));
    assertThatThrownBy(() -> Recordings.open(file)).hasMessageContaining("no whole data record");
  }

  @Test
  void impossibleFilesAreRefused() {
    assertThatThrownBy(
            () -> Recordings.open(edf(2, "EDF+D", "3", SMALL, List.of("+0||", "+9||", "+1||"))))
        .hasMessageContaining("data record 3 starts before");
    assertThatThrownBy(
            () ->
                Recordings.open(
                    edf(2, "EDF+D", "3", SMALL, List.of("+0||", "+1||", "+999999999||"))))
        .hasMessageContaining("time jumps");
    assertThat(Mutations.run(discontinuous(), 600, Signals::readThrough)).isPositive();
  }

  /** Each line has a mean, weighted by position, from BioSig (EDF) or MNE-Python (BDF). */
  @Test
  void matchesIndependentReaders() {
    Path files = SharedData.path("edf-format-tests");
    for (String line :
        new String(Signals.resource(getClass(), "reference.csv"), UTF_8).lines().toList()) {
      String[] cells = line.split(",");
      double[] x =
          Signals.all(Recordings.open(files.resolve(cells[0])), Integer.parseInt(cells[1]));
      assertThat(x.length).as(line).isEqualTo(Integer.parseInt(cells[2]));
      assertThat(
              IntStream.range(0, x.length).mapToDouble(i -> x[i] * (i % 97 + 1)).sum() / x.length)
          .as(line)
          // BioSig prints six digits.
          .isCloseTo(Double.parseDouble(cells[3]), within(line.contains(".bdf") ? 1e-5 : 5e-3));
    }
    assertThat(Recordings.open(files.resolve("test_generator.edf")).annotations())
        .containsExactly(
            new Annotation(0, 0, "Recording starts"), new Annotation(600, 0, "Recording ends"));
    assertThat(Recordings.open(files.resolve("test_utf8.edf")).annotations().get(2).label())
        .isEqualTo("中文测试八个字");
  }

  @Test
  void aHypnogramHasAnnotationsAndNoChannels() {
    Recording read =
        Recordings.open(SharedData.path("wfdb-format-tests/sample-data/test_edfann.edf"));
    assertThat(read.channels()).isEmpty();
    assertThat(read.annotations()).anyMatch(a -> a.duration() == 30);
  }
}
