package org.biomil.data.internal.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.biomil.data.internal.csv.DeviceExport.format;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.biomil.data.ReadOptions;
import org.biomil.data.Recordings;
import org.biomil.data.Signals;
import org.biomil.data.internal.messages.Warnings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which of a stated rate, a clock and a counter decides. */
class HostClockTest {
  private static final long EPOCH = 1_704_096_000_000L;
  private static final String STATED = "%Sample Rate = 250 Hz|";

  @TempDir Path folder;

  private String read(String head, ReadOptions options, IntFunction<String> row) {
    return Signals.describe(
        Recordings.open(new DeviceExport("", head, 1000, row).write(folder), options));
  }

  /** A host that is busy for 60 ms of each second, and then catches up. */
  private static long stalling(int i) {
    return EPOCH + (i % 250 > 100 && i % 250 < 115 ? 4L * (i - i % 250 + 115) : 4L * i);
  }

  @Test
  void aStallIsNoGap() {
    ReadOptions none = ReadOptions.none();
    assertThat(
            List.of(
                read(
                    STATED + "Sample Index, a, Timestamp",
                    none,
                    i -> i % 256 + ", Y, " + stalling(i)),
                read("Sample Index, a, Timestamp", none, i -> i % 256 + ", Y, " + stalling(i)),
                read(STATED + "a, Timestamp", none, i -> "Y, " + stalling(i)),
                read("a, Timestamp", none.withRate(250), i -> "Y, " + stalling(i))))
        .containsOnly("a [] 250 x 1000 from 0.0782");
  }

  @Test
  void aStatedRateWinsOverADriftingHostWithAWarning() {
    assertThat(
            read(
                STATED + "a, Timestamp",
                ReadOptions.none(),
                i -> "Y, " + (EPOCH + Math.round(i * 3.984))))
        .isEqualTo("a [] 250 x 1000 from 0.0782");
    assertThat(Warnings.said())
        .anyMatch(w -> w.contains("250 Hz of line 1, though its times give 251"));
  }

  @Test
  void aDelayThatLastsIsAGap() {
    assertThat(
            read(
                STATED + "a, Timestamp",
                ReadOptions.none(),
                i -> i >= 500 && i < 750 ? null : "Y, " + stalling(i)))
        .isEqualTo("a [] 250 x 1000 from 0.0782 less 250");
  }

  @Test
  void evenTimesOfTheDeviceWinOverARateForOtherFiles() {
    assertThat(read("time,a", ReadOptions.none().withRate(250), i -> i / 256.0 + ",Y"))
        .isEqualTo("a [] 256 x 1000 from 0.0782");
    assertThat(
            read(
                ",time,a",
                ReadOptions.none(),
                i -> format("%d,%.2f,Y", i, (i < 500 ? i : i + 7) / 100.0)))
        .isEqualTo("a [] 100 x 1007 from 0.0782 less 7");
  }

  @Test
  void aCounterPutsEachSampleInItsPlace() {
    Random random = new Random(13);
    int[][] counters = {{16, 1}, {256, 1}, {256, 2}, {201, 1}, {1 << 16, 1}};
    for (int round = 0; round < 15; round++) {
      int[] counter = counters[round % counters.length];
      int start = random.nextInt(100);
      Set<Integer> lost = random.ints(12, 1, 999).boxed().collect(Collectors.toSet());
      DeviceExport export =
          new DeviceExport(
              "",
              STATED + "nSeq,a,Timestamp",
              1000,
              i ->
                  lost.contains(i)
                      ? null
                      : (start + i) * counter[1] % counter[0] + ",Y," + stalling(i));
      assertThat(Signals.all(Recordings.open(export.write(folder)), 0))
          .usingComparatorWithPrecision(1e-12)
          .containsExactly(
              IntStream.range(0, 1000)
                  .mapToDouble(i -> lost.contains(i) ? Double.NaN : Signals.wave(i))
                  .toArray());
    }
  }

  @Test
  void theUserMayNameTheTimesOrHaveThemIgnored() {
    for (String column : List.of("uhr (ms)", "2 (ms)")) {
      assertThat(read("t,uhr", ReadOptions.none().withTimeColumn(column), i -> "Y," + 8 * i))
          .isEqualTo("t [] 125 x 1000 from 0.0782");
    }
    IntFunction<String> restarting = i -> i % 500 / 100.0 + ",Y";
    assertThatThrownBy(() -> read("time,a", Signals.AT_100_HZ, restarting))
        .hasMessageContainingAll("sample 501 goes back", "--time-column none");
    assertThat(read("time,a", Signals.AT_100_HZ.withTimeColumn("none"), restarting))
        .isEqualTo("a [] 100 x 1000 from 0.0782");
    assertThatThrownBy(() -> read("time,a", ReadOptions.none().withTimeColumn("b"), restarting))
        .hasMessageContaining("one of 'time, a', found 'b'");
  }

  @Test
  void timestampsWithoutAUnitAreNotTakenForSeconds() {
    IntFunction<String> row = i -> 81_234 + 8 * i + ",Y";
    assertThatThrownBy(() -> read("timestamp,a", ReadOptions.none(), row))
        .hasMessageContaining("--time-column '1 (ms)'");
  }
}
