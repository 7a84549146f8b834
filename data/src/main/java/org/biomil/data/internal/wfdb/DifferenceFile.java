package org.biomil.data.internal.wfdb;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Format 8, which stores first differences. Running sums are kept so that a range is cheap. */
final class DifferenceFile implements SignalFile {
  private static final int BLOCK = 1 << 14;

  private final PackedFile differences;

  /** For each signal, the value before each block reached so far. */
  private final List<List<Integer>> sums = new ArrayList<>();

  DifferenceFile(List<WfdbHeader.Signal> signals, PackedFile differences) {
    this.differences = differences;
    signals.forEach(s -> sums.add(new ArrayList<>(List.of(s.initial()))));
  }

  @Override
  public long frames() {
    return differences.frames();
  }

  /** The format has no such mark, so this is a value that a sum of bytes does not reach. */
  @Override
  public int invalid() {
    return Integer.MIN_VALUE;
  }

  @Override
  public int[] read(int signal, long from, int count) {
    int lead = (int) (from % BLOCK);
    int[] values = differences.read(signal, from - lead, lead + count);
    int value = valueBefore(signal, (int) (from / BLOCK));
    for (int i = 0; i < values.length; i++) {
      value += values[i];
      values[i] = value;
    }
    return Arrays.copyOfRange(values, lead, values.length);
  }

  private synchronized int valueBefore(int signal, int block) {
    List<Integer> known = sums.get(signal);
    for (int b = known.size() - 1; b < block; b++) {
      int[] steps = differences.read(signal, (long) b * BLOCK, BLOCK);
      known.add(known.get(b) + Arrays.stream(steps).sum());
    }
    return known.get(block);
  }
}
