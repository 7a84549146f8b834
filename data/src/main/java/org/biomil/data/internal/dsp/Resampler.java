package org.biomil.data.internal.dsp;

import java.util.Arrays;
import org.biomil.data.BadInputException;

/**
 * Anti-aliased polyphase resampling between any two rates. Immutable.
 *
 * <p>The filter is that of SciPy's {@code resample_poly}: a sinc with its cutoff at the lower
 * Nyquist frequency, ten zero crossings a side, under a Kaiser window with beta 5. Each phase is
 * scaled to sum to one, so that an offset causes no ripple. Output sample 0 coincides with input
 * sample 0, and the input continues with its end values. Where the ratio is no simple fraction,
 * each output takes the phase nearest to its exact time, so nothing drifts.
 */
public final class Resampler {
  /** Of the sinc, on each side. */
  public static final int ZERO_CROSSINGS = 10;

  /** Of the Kaiser window. */
  public static final double BETA = 5;

  private static final int PHASES_PER_CROSSING = 4096;
  private static final int MAX_RATIO = 10_000;

  /** Fewer outputs of one phase than this do not fill the vectors of {@link #byPhase}. */
  private static final int FEWEST_TOGETHER = 24;

  /** The most values that it lays out, so that they stay in cache. */
  private static final int MOST_VALUES = 1 << 16;

  private final double step;
  private final int reach;
  private final double[][] phases;

  /** A resampler from {@code fromRate} to {@code toRate}, in Hz. */
  public Resampler(double fromRate, double toRate) {
    step = fromRate / toRate;
    if (!(step <= MAX_RATIO && 1 / step <= MAX_RATIO && step > 0)) {
      throw new BadInputException(
          "expected rates within a factor of "
              + MAX_RATIO
              + ", found "
              + fromRate
              + " Hz and "
              + toRate
              + " Hz");
    }
    double width = Math.max(1, step);
    reach = step == 1 ? 0 : (int) Math.ceil(ZERO_CROSSINGS * width);
    phases = new double[phaseCount(step, (int) Math.ceil(PHASES_PER_CROSSING / width))][];
    Arrays.setAll(phases, p -> design((double) p / phases.length, width));
  }

  /** Resamples a whole signal; the result has the same duration, to the nearest sample. */
  public double[] apply(double[] signal) {
    return apply(signal, 0, 0, Math.toIntExact(Math.max(1, Math.round(signal.length / step))));
  }

  /**
   * Computes output samples {@code from} to {@code from + count - 1}.
   *
   * @param input samples from number {@code offset} on; beyond it, its end values stand in
   */
  public double[] apply(double[] input, long offset, long from, int count) {
    if (reach == 0 && from >= offset && from - offset + count <= input.length) {
      return Arrays.copyOfRange(input, (int) (from - offset), (int) (from - offset) + count);
    }
    double[] output = new double[count];
    int period = phases.length;
    int done = 0;
    int rows = (int) Math.rint(period * step) + phases[0].length;
    int repeats = count / period;
    int most = MOST_VALUES / rows;
    if (isWhole(period * step) && Math.min(repeats, most) >= FEWEST_TOGETHER) {
      int blocks = (repeats + most - 1) / most;
      double[][] columns = new double[rows][repeats / blocks];
      for (int b = 0; b < blocks; b++, done += period * columns[0].length) {
        byPhase(input, offset, from + done, columns, output, done);
      }
    }
    for (int m = done; m < count; m++) {
      output[m] = dot(taps(from + m), input, (int) (firstInput(from + m) - offset));
    }
    return output;
  }

  /**
   * Outputs that are a period apart have the same taps, and inputs that are evenly spaced. With
   * those inputs in arrays of their own the compiler vectorises the sums.
   */
  private void byPhase(
      double[] input, long offset, long from, double[][] columns, double[] output, int at) {
    int advance = columns.length - phases[0].length;
    long start = firstInput(from);
    for (int r = 0; r < columns.length; r++) {
      int known = r < advance ? 0 : columns[r].length - 1;
      if (known > 0) {
        System.arraycopy(columns[r - advance], 1, columns[r], 0, known);
      }
      gather(input, (int) (start - offset) + r, advance, columns[r], known);
    }
    double[] sums = new double[columns[0].length];
    for (int p = 0; p < phases.length; p++) {
      double[] taps = taps(from + p);
      int first = (int) (firstInput(from + p) - start);
      Arrays.fill(sums, 0);
      int k = 0;
      for (; k + 2 < taps.length; k += 3) {
        add(
            sums,
            taps[k],
            columns[first + k],
            taps[k + 1],
            columns[first + k + 1],
            taps[k + 2],
            columns[first + k + 2]);
      }
      for (; k < taps.length; k++) {
        add(sums, taps[k], columns[first + k], 0, columns[first + k], 0, columns[first + k]);
      }
      for (int j = 0; j < sums.length; j++) {
        output[at + p + j * phases.length] = sums[j];
      }
    }
  }

  private static void gather(double[] input, int first, int step, double[] column, int from) {
    for (int j = from, i = first + from * step; j < column.length; j++, i += step) {
      column[j] = input[Math.max(0, Math.min(input.length - 1, i))];
    }
  }

  private static void add(
      double[] sums, double a, double[] x, double b, double[] y, double c, double[] z) {
    for (int j = 0; j < sums.length; j++) {
      sums[j] = sums[j] + a * x[j] + b * y[j] + c * z[j];
    }
  }

  private double[] taps(long output) {
    return phases[(int) (Math.round(output * (step * phases.length)) % phases.length)];
  }

  /** The first input sample that affects sample {@code output}; may be negative. */
  public long firstInput(long output) {
    return Math.round(output * (step * phases.length)) / phases.length - reach;
  }

  /** The input sample after the last that affects sample {@code output}. */
  public long endInput(long output) {
    return firstInput(output) + phases[0].length;
  }

  private static int phaseCount(double step, int most) {
    for (int count = 1; count < most; count++) {
      if (isWhole(count * step)) {
        return count;
      }
    }
    return most;
  }

  private static boolean isWhole(double x) {
    return Math.abs(x - Math.rint(x)) < 1e-12 * x;
  }

  private double[] design(double delay, double width) {
    double[] taps = new double[2 * reach + 1];
    Arrays.setAll(taps, k -> windowedSinc((k - reach - delay) / width));
    double sum = Arrays.stream(taps).sum();
    Arrays.setAll(taps, k -> taps[k] / sum);
    return taps;
  }

  private static double windowedSinc(double x) {
    double u = x / ZERO_CROSSINGS;
    if (Math.abs(u) >= 1) {
      return 0;
    }
    double sinc = x == 0 ? 1 : StrictMath.sin(Math.PI * x) / (Math.PI * x);
    return sinc * besselI0(BETA * Math.sqrt(1 - u * u));
  }

  private static double besselI0(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; term > 1e-16; k++) {
      term *= x * x / (4.0 * k * k);
      sum += term;
    }
    return sum;
  }

  /** Four running sums let the additions overlap. */
  private static double dot(double[] taps, double[] input, int first) {
    if (first < 0 || first + taps.length > input.length) {
      return dotAtEdge(taps, input, first);
    }
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int k = 0;
    for (; k < taps.length - 3; k += 4) {
      a += taps[k] * input[first + k];
      b += taps[k + 1] * input[first + k + 1];
      c += taps[k + 2] * input[first + k + 2];
      d += taps[k + 3] * input[first + k + 3];
    }
    for (; k < taps.length; k++) {
      a += taps[k] * input[first + k];
    }
    return a + b + c + d;
  }

  private static double dotAtEdge(double[] taps, double[] input, int first) {
    double sum = 0;
    for (int k = 0; k < taps.length; k++) {
      sum += taps[k] * input[Math.max(0, Math.min(input.length - 1, first + k))];
    }
    return sum;
  }
}
