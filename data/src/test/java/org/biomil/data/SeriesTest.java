package org.biomil.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.biomil.data.EpisodesTest.labels;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.biomil.data.internal.bags.DatasetFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files with one series to a line. */
class SeriesTest {
  static final String TS =
      """
      #A problem
      @problemName Demo
      @timeStamps false
      @univariate false
      @classLabel true up down
      @data
      1,2.5,3:4,?,6:up
      7,8:9,10:down
      """;

  @TempDir Path folder;

  /** Six waves of 60 samples, of classes 1 and 2 in turn. */
  static String ucr() {
    return IntStream.range(0, 6)
        .mapToObj(
            r ->
                (1 + r % 2)
                    + IntStream.range(1, 61)
                        .mapToObj(i -> "\t" + (float) Math.sin(i / (3.0 + r)))
                        .collect(Collectors.joining("", "", "\n")))
        .collect(Collectors.joining());
  }

  @Test
  void theFirstColumnOfAnArchiveTableIsTheClass() throws IOException {
    Path file = Files.writeString(folder.resolve("waves.tsv"), ucr());
    assertThat(DatasetFormat.recognises(file, ReadOptions.none())).isTrue();
    List<Bag> bags = Datasets.read(file, ReadOptions.none().withRate(20)).bags();
    assertThat(labels(bags)).isEqualTo("1 2 1 2 1 2");
    assertThat(bags).allMatch(bag -> bag.segment().duration() == 3);
    assertThat((float) samples(bags.get(1), 0)[0]).isEqualTo((float) Math.sin(0.25));
    assertThatThrownBy(() -> Datasets.ofRecordings(List.of(file), ReadOptions.none().withRate(20)))
        .hasMessageContaining("name it with --data");
  }

  @Test
  void recordingsAndBagTablesAreNotTakenForSeries() throws IOException {
    String channels =
        IntStream.range(0, 100)
            .mapToObj(
                i ->
                    i / 50
                        + IntStream.range(0, 16)
                            .mapToObj(c -> "\t" + Math.sin(c + i / 9.0))
                            .collect(Collectors.joining("", "", "\n")))
            .collect(Collectors.joining());
    Path recording = Files.writeString(folder.resolve("eeg.tsv"), channels);
    assertThat(DatasetFormat.recognises(recording, ReadOptions.none())).isFalse();
    String features = "\t0.5".repeat(20) + "\n";
    Path bags =
        Files.writeString(
            folder.resolve("musk_TRAIN.tsv"),
            String.join(features, "1\t1", "1\t1", "0\t2", "0\t2", ""));
    assertThatThrownBy(() -> Datasets.read(bags)).hasMessageContaining("--columns label,bag");
  }

  @Test
  void theLabelMayStandLastBelowAHeader() throws IOException {
    Path file =
        Files.writeString(folder.resolve("beats.csv"), "who,x1,x2,y\np,1,2,0.0\nq,3,4,1.0\n");
    List<Bag> bags =
        Datasets.read(file, ReadOptions.none().withColumns(List.of("subject", "...", "label")))
            .bags();
    assertThat(labels(bags)).isEqualTo("0 1");
    assertThat(bags.get(1).subject()).contains("q");
    assertThat(samples(bags.get(1), 0)).containsExactly(3, 4);
  }

  @Test
  void aTsFileHasChannelsGapsAndUnequalLengths() throws IOException {
    List<Bag> bags = Datasets.read(Files.writeString(folder.resolve("a.ts"), TS)).bags();
    assertThat(labels(bags)).isEqualTo("up down");
    assertThat(samples(bags.get(0), 0)).containsExactly(1, 2.5, 3);
    assertThat(samples(bags.get(0), 1)).containsExactly(4, Double.NaN, 6);
    assertThat(samples(bags.get(1), 1)).containsExactly(9, 10);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "Stamps false; Stamps true; line 3: series with time stamps",
        ":down; :sideways; line 8: expected a class that '@classLabel' lists",
        "7,8:; ; line 8: expected 2 channels",
        "2.5; high; line 7: expected a number, found 'high'",
        "@data; ; line 7: expected '@data'"
      })
  void faultsAreNamed(String old, String changed, String message) throws IOException {
    Path file =
        Files.writeString(folder.resolve("a.ts"), TS.replace(old, changed == null ? "" : changed));
    assertThatThrownBy(() -> Datasets.read(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void anEndlessLineIsRefused() throws IOException {
    Path file = Files.writeString(folder.resolve("a.ts"), TS + "1,".repeat(16_000_001));
    assertThatThrownBy(() -> Datasets.read(file))
        .hasMessageContaining("line 9: expected at most 32000000 characters");
  }

  @Test
  void bothFormatsGiveBackWhatWasWritten() throws IOException {
    Random random = new Random(5);
    for (int round = 0; round < 20; round++) {
      StringBuilder table = new StringBuilder();
      StringBuilder ts = new StringBuilder("@classLabel true -1 0 1\r\n@data\r\n");
      double[][] series = new double[2 + random.nextInt(5)][];
      for (int r = 0; r < series.length; r++) {
        series[r] = random.doubles(1 + random.nextInt(15), -1e4, 1e4).toArray();
        List<String> cells = Arrays.stream(series[r]).mapToObj(Double::toString).toList();
        table.append(r % 3 - 1).append('\t').append(String.join("\t", cells));
        table.append("\tNaN".repeat(15 - cells.size())).append('\n');
        ts.append(String.join(",", cells)).append(':').append(r % 3 - 1).append("\r\n");
      }
      for (Path file :
          List.of(
              Files.writeString(folder.resolve("A_TRAIN.tsv"), table),
              Files.writeString(folder.resolve("A_TRAIN.ts"), ts))) {
        List<Bag> bags = Datasets.read(file).bags();
        assertThat(bags.stream().map(bag -> samples(bag, 0)).toArray(double[][]::new))
            .isDeepEqualTo(series);
        assertThat(labels(bags)).startsWith("-1 0");
      }
    }
  }

  private static double[] samples(Bag bag, int channel) {
    return Signals.all(bag.segment().recording(), channel);
  }
}
