package org.biomil.data.internal.emg;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Cuts, shifts and averages short stretches of signal. */
final class SpikeEpochs {
  private SpikeEpochs() {}

  /** The {@code 2 * reach + 1} samples around {@code centre}, by cubic interpolation. */
  static float[] cut(float[] x, double centre, int reach) {
    float[] epoch = new float[2 * reach + 1];
    interpolate(x, centre - reach, 1, epoch, 0, epoch.length);
    return epoch;
  }

  /** Adds {@code scale} times {@code wave} to {@code x}, with its middle at {@code centre}. */
  static void add(float[] x, double centre, float[] wave, double scale) {
    int whole = (int) Math.round(centre);
    interpolate(wave, whole - centre, (float) scale, x, whole - wave.length / 2, wave.length);
  }

  /** Adds {@code count} samples of {@code x}, from between two of them on, to {@code sum}. */
  private static void interpolate(
      float[] x, double from, float scale, float[] sum, int at, int count) {
    int first = (int) Math.floor(from);
    float u = (float) (from - first);
    float a = scale * u * (-1 + u * (2 - u)) / 2;
    float b = scale * (2 + u * u * (3 * u - 5)) / 2;
    float c = scale * u * (1 + u * (4 - 3 * u)) / 2;
    float d = scale * u * u * (u - 1) / 2;
    int end = Math.min(count, x.length - 2 - first);
    for (int i = Math.max(0, 1 - first); i < end; i++) {
      int t = first + i;
      sum[at + i] += a * x[t - 1] + b * x[t] + (c * x[t + 1] + d * x[t + 2]);
    }
  }

  /** {@code x} without the zeros that both ends have, bar those that interpolation needs. */
  static float[] trim(float[] x) {
    int zeros = 0;
    while (zeros < x.length / 2 && x[zeros] == 0 && x[x.length - 1 - zeros] == 0) {
      zeros++;
    }
    int cut = Math.max(0, zeros - 4);
    return Arrays.copyOfRange(x, cut, x.length - cut);
  }

  /** The mean of the middle half of each sample's values, which superpositions hardly move. */
  static float[] average(List<float[]> epochs) {
    float[][] rows = epochs.stream().map(float[]::clone).toArray(float[][]::new);
    sortColumns(rows);
    int dropped = rows.length / 4;
    float weight = 1f / (rows.length - 2 * dropped);
    float[] average = new float[rows[0].length];
    for (int row = dropped; row < rows.length - dropped; row++) {
      accumulate(average, rows[row], weight, average.length);
    }
    return average;
  }

  /** Batcher's merge exchange, whose fixed comparisons sort all columns at once in SIMD lanes. */
  private static void sortColumns(float[][] rows) {
    int top = Integer.highestOneBit(rows.length - 1);
    for (int p = top; p > 0; p /= 2) {
      for (int q = top, r = 0, d = p; d > 0; d = q - p, q /= 2, r = p) {
        for (int i = 0; i + d < rows.length; i++) {
          if ((i & p) == r) {
            order(rows[i], rows[i + d]);
          }
        }
      }
    }
  }

  private static void order(float[] low, float[] high) {
    for (int t = 0; t < low.length; t++) {
      float a = low[t];
      float b = high[t];
      low[t] = Math.min(a, b);
      high[t] = Math.max(a, b);
    }
  }

  /** Adds {@code weight} times the first {@code count} values of {@code x} to {@code sums}. */
  static void accumulate(float[] sums, float[] x, float weight, int count) {
    for (int i = 0; i < count; i++) {
      sums[i] += weight * x[i];
    }
  }

  /** At most {@code most} of {@code items}, evenly spaced. */
  static <T> List<T> sample(List<T> items, int most) {
    int count = Math.min(most, items.size());
    return IntStream.range(0, count)
        .mapToObj(i -> items.get((int) ((long) i * items.size() / count)))
        .toList();
  }

  /** The greatest value less the least, in the part of a stretch that lies within {@code x}. */
  static double range(double[] x, int from, int to) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int t = Math.max(0, from); t < Math.min(x.length, to); t++) {
      low = Math.min(low, x[t]);
      high = Math.max(high, x[t]);
    }
    return high - low;
  }

  static double[] doubles(float[] x) {
    double[] copy = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      copy[i] = x[i];
    }
    return copy;
  }

  /** The sum of squares from {@code from} up to but not including {@code to}. */
  static double energy(float[] x, int from, int to) {
    float sum = 0;
    for (int i = from; i < to; i++) {
      sum += x[i] * x[i];
    }
    return sum;
  }
}
