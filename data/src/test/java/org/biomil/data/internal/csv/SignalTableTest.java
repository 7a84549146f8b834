package org.biomil.data.internal.csv;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Channel;
import org.biomil.data.Mutations;
import org.biomil.data.ReadOptions;
import org.biomil.data.Recording;
import org.biomil.data.Recordings;
import org.biomil.data.SharedData;
import org.biomil.data.Signals;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.signals.ChannelHeading;
import org.biomil.data.internal.signals.ChannelView;
import org.biomil.data.internal.signals.SampleGrid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SignalTableTest {
  private static final double[] A = {1.5, -2, 3, 0};
  private static final double[] B = {7, 9, 8, 6};

  @TempDir Path folder;

  private Path table(String lines) {
    return Signals.write(folder.resolve("signal.csv"), lines.replace('|', '\n'));
  }

  private static void assertIsTheSample(Recording read) {
    assertThat(read.channels()).extracting(Channel::rate).containsExactly(100.0, 100.0);
    assertThat(Signals.all(read, 0)).containsExactly(A);
    assertThat(Signals.all(read, 1)).containsExactly(B);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,a,b|0,1.5,7|0.01,-2,9|0.02,3,8|0.03,0,6",
        "a\tb\t Time (ms)|1.5\t7\t500|-2\t9\t510|3\t8\t520|0\t6\t530",
        "Patient 4||t_us;a;b|0;1,5;7|10000;-2;9|20000;3;8|30000;0;6",
        "5,1.5,7|5.01,-2,9|5.02,3,8|5.03,0,6",
        ",time,a,b,note|0,0,1.5,7,|1,0.01,-2,9,cough|2,0.02,3,8,|3,0.03,0,6,",
        "timestamp,a,b|1700000000000,1.5,7|1700000000010,-2,9|1700000000020,3,8|1700000000030,0,6",
        "timestamp,a,b|1700000000.00,1.5,7|1700000000.01,-2,9|1700000000.02,3,8|1700000000.03,0,6",
        "when,a,b|2024-02-29T23:59:59.98Z,1.5,7|2024-02-29T23:59:59.99Z,-2,9|2024-03-01T00:00:00Z,3,8|2024-03-01T01:00:00.01+01:00,0,6",
        "01/02/2024 23:59:59.98,1.5,7|01/02/2024 23:59:59.99,-2,9|02/02/2024 00:00:00.00,3,8|02/02/2024 00:00:00.01,0,6",
        "Date,Time,a,b|2024-01-02,23:59:59.98,1.5,7|2024-01-02,23:59:59.99,-2,9|2024-01-03,00:00:00,3,8|2024-01-03,00:00:00.01,0,6",
        "'Elapsed time','a','b'|'hh:mm:ss.mmm','mV','mV'|'0:00.000',1.5,7|'0:00.010',-2,9|'0:00.020',3,8|'0:00.030',0,6",
        "# Sampling rate: 100 Hz|'sample #',a,b|0,1.5,7|1,-2,9|2,3,8|3,0,6",
        "time,0,0.01,0.02,0.03|a,1.5,-2,3,0|b,7,9,8,6"
      })
  void layoutsThatStateTheirRate(String lines) {
    assertIsTheSample(Recordings.open(table(lines)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a,b|1.5,7|-2,9|3,8|0,6",
        "1.5 7|-2 9|3 8|0 6",
        "a,b|-,-|1.5,7|-2,9|3,8|0,6",
        "Study 4, night 2|II,V|1.5,7|-2,9|3,8|0,6",
        ",0,1|0,1.5,7|1,-2,9|2,3,8|3,0,6",
        "0,1|1.5,7|-2,9|3,8|0,6",
        "0,1.5,7|10,-2,9|20,3,8|30,0,6",
        "1.5,-2,3,0|7,9,8,6",
        "a,1.5,-2,3,0|b,7,9,8,6",
        "lead,0,1,2,3|a,1.5,-2,3,0|b,7,9,8,6"
      })
  void layoutsThatNeedARate(String lines) {
    Path file = table(lines);
    assertThatThrownBy(() -> Recordings.open(file)).hasMessageContaining("--rate");
    assertIsTheSample(Recordings.open(file, Signals.AT_100_HZ));
  }

  @ParameterizedTest
  @CsvSource({
    "ECG (uV), ECG, uV",
    "ECG[µV], ECG, µV",
    "ecg_mV, ecg, mV",
    "ABP in mmHg, ABP, mmHg",
    "Resp (chest), Resp (chest), ''",
    "lead V, lead V, ''",
    "x[0], x[0], ''"
  })
  void headingsGiveUnits(String text, String name, String unit) {
    assertThat(ChannelHeading.of(text)).isEqualTo(new ChannelHeading(name, unit));
  }

  @ParameterizedTest
  @CsvSource({"360, 3", "256, 3", "128.5, 3", "750, 3", "1000, 3", "360, 2", "44100, 6", "50, 0"})
  void roundedTimesGiveTheTrueRate(double rate, int decimals) {
    String rows =
        IntStream.range(0, 3600)
            .mapToObj(i -> String.format(Locale.ROOT, "%." + decimals + "f,%d", i / rate, i % 7))
            .collect(Collectors.joining("|"));
    assertThat(Recordings.open(table("time (s),a|" + rows)).channels())
        .containsExactly(new Channel("a", "", rate, 3600));
  }

  @Test
  void oneColumnBelowATitleAndItsUnit() {
    assertThat(Recordings.open(table("Report|# fs = 1 kHz|# ECG|(uV)|1|NaN|3")).channels())
        .containsExactly(new Channel("ECG", "uV", 1000, 3));
  }

  @Test
  void aStatedUnitReachesTheModel() {
    Recording read = Recordings.open(table("time,ECG (µV)|0,1500|0.5,-250"));
    assertThat(Signals.all(new ChannelView(read, List.of("ECG"), List.of("mV")), 0))
        .containsExactly(new double[] {1.5, -0.25}, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ECG|1.5||3|4|||7",
        "1.5||3|4|||7|||",
        "ECG||1.5|\"\"|3|4|NaN||7",
        "ECG,|1.5,|,|3,|4,|,|,|7,",
        "ECG||1.5||||3||4||||||7||",
        "ECG|1,5|NaN|3|4,0|\"\"||7",
        "Patient 4|ECG|mV|1,5||3,0|4,0|||7,0"
      })
  void emptyRowsOfOneColumnAreGaps(String lines) {
    Recording read = Recordings.open(table(lines), Signals.AT_100_HZ);
    assertThat(read.channels()).hasSize(1);
    assertThat(Signals.all(read, 0)).containsExactly(1.5, NaN, 3, 4, NaN, NaN, 7);
  }

  @Test
  void tenthsAfterACommaNeedAHeaderAndSaySo() {
    assertThat(Recordings.open(table("72,5|71,0|75,3|70,9"), Signals.AT_100_HZ).channels())
        .hasSize(2);
    assertThat(Warnings.said()).anyMatch(warning -> warning.contains("'72,5' as two columns"));
    Recordings.open(table("73,0|71,1|75,0|70,0"), Signals.AT_100_HZ);
    assertThat(Warnings.said()).noneMatch(warning -> warning.contains("'73,0'"));
    Recording named = Recordings.open(table("rate|72,5|71,0|75,3|70,9"), Signals.AT_100_HZ);
    assertThat(Signals.all(named, 0)).containsExactly(72.5, 71, 75.3, 70.9);
  }

  @Test
  void doubleSpacingIsNoGapAndMustLast() {
    Recording read = Recordings.open(table("a\r\r|1.5\r\r|-2\r\r|3\r\r|0\r\r|"), Signals.AT_100_HZ);
    assertThat(Signals.all(read, 0)).containsExactly(A);
    assertThatThrownBy(() -> Recordings.open(table("1||".repeat(300) + "2|3"), Signals.AT_100_HZ))
        .hasMessageContaining("line 602: is only partly double-spaced");
  }

  @Test
  void aRateShowsThatFractionalTimesAreMilliseconds() {
    Path file = table("time,a|0,1|0.5,2|1,4|1.5,3");
    assertThat(Recordings.open(file, ReadOptions.none().withRate(2000)).channels())
        .containsExactly(new Channel("a", "", 2000, 4));
  }

  @Test
  void missingRowsAndCellsAreGaps() {
    Recording read = Recordings.open(table("time,a|0,1|0.1,|0.2,NaN|0.3,4|0.6,5|0.7,6"));
    assertThat(read.channels().get(0).rate()).isEqualTo(10);
    assertThat(Signals.all(read, 0)).containsExactly(1, NaN, NaN, 4, NaN, NaN, 5, 6);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "time,a|0,1|0.2,2|0.1,3; sample 3 goes back",
        "time,a|0,1|,2|0.2,3; sample 2 is missing",
        "time,a|0,1|0.1,x|0.2,3; line 3, column 2",
        "time,a|0,1|0.1,1|0.2,3,4|0.3,1|0.4,1|0.5,2; line 4: expected 2 cells",
        "time,a|0,1|0.1,1|0.2,1|0.3,1|1e12,2; time jumps",
        "time,a|0,1|0.1,1|0.2,1|0.3,1|0.4,1|1.4,1|2.4,1|3.4,1|4.4,1|5.4,1; not evenly spaced",
        "time,a; no samples",
        "inf,7|1.5,2|3,4|1,1; line 1, column 1",
        "1,2,#DIV/0!,4,5|5,4,3,2,1; line 1, column 3",
        "time,a|45355.41666667,1|45355.41667824,2; day numbers",
        "time|0|0.1; no channel"
      })
  void faultsAreNamed(String lines, String message) {
    assertThatThrownBy(() -> Recordings.open(table(lines)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  /** The first round is large enough to be kept in a temporary file. */
  @Test
  void whatIsWrittenComesBack() {
    Random random = new Random(3);
    for (int round = 0; round < 10; round++) {
      int length = round == 0 ? 140_000 : 2 + random.nextInt(400);
      double[][] samples = new double[3][];
      Arrays.setAll(
          samples,
          c -> random.ints(length, -999, 999).mapToDouble(v -> v > 980 ? NaN : v / 64.0).toArray());
      Recording written =
          Recording.of(List.of("=a", "b, \"c\"", "V"), 1 + random.nextInt(2000), samples);
      Path file = folder.resolve("round.csv");
      new SignalExport(SampleGrid.fastest(written, List.of()), 0, 1e9).write(file, false, true);
      Recording read = Recordings.open(file);
      assertThat(read.channels()).isEqualTo(written.channels());
      int from = random.nextInt(length);
      assertThat(
              Arrays.mismatch(
                  read.read(2, from, length - from), written.read(2, from, length - from)))
          .isEqualTo(-1);
    }
  }

  @Test
  void readsRealRowsOfChannels() {
    Recording read =
        Recordings.open(
            SharedData.path("bp-uci-cuffless/part4_0832.csv"), ReadOptions.none().withRate(125));
    assertThat(Signals.names(read)).containsExactly("ch1", "ch2", "ch3");
    assertThat(Arrays.stream(Signals.all(read, 1))).hasSize(4096).allMatch(p -> p > 40 && p < 200);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "fs=100|time (s),a [mV],b|0,1.5,7|0.01,-2,9|0.02,3,8|0.05,0,6|0.06,1,1",
        "t,a|2024-01-01 10:00:00.0,1|2024-01-01 10:00:00.5,2|2024-01-01 10:00:01.0,2",
        "a,1.5,-2,3,0,1,1|b,7,9,8,6,2,2"
      })
  void mutantsAreReadOrRefused(String lines) {
    assertThat(Mutations.run(table(lines), 250, Signals::readThrough)).isPositive();
  }
}
