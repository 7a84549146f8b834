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

  private static final int TOGETHER = 4;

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
    Arrays.setAll(phases, p -> taps((double) p / phases.length, width));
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
    // Outputs that are a period apart have the same taps, so they are computed together.
    int period = phases.length;
    int advance = (int) Math.rint(period * step);
    int together = isWhole(period * step) ? TOGETHER : 1;
    for (int start = 0; start < count; start += together * period) {
      for (int m = start; m < Math.min(count, start + period); m++) {
        long tick = Math.round((from + m) * (step * period));
        int first = (int) (tick / period - reach - offset);
        double[] taps = phases[(int) (tick % period)];
        if (together > 1
            && m + (TOGETHER - 1) * period < count
            && first >= 0
            && first + (TOGETHER - 1) * advance + taps.length <= input.length) {
          dots(taps, input, first, advance, output, m);
          continue;
        }
        for (int k = 0; k < together && m + k * period < count; k++) {
          output[m + k * period] = dot(taps, input, first + k * advance);
        }
      }
    }
    return output;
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

  private double[] taps(double delay, double width) {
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

  /** Four outputs, each summed in the order of {@link #dot}. */
  private void dots(
      double[] taps, double[] input, int first, int advance, double[] output, int at) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int second = first + advance;
    int third = second + advance;
    int fourth = third + advance;
    for (int k = 0; k < taps.length; k++) {
      double tap = taps[k];
      a += tap * input[first + k];
      b += tap * input[second + k];
      c += tap * input[third + k];
      d += tap * input[fourth + k];
    }
    output[at] = a;
    output[at + phases.length] = b;
    output[at + 2 * phases.length] = c;
    output[at + 3 * phases.length] = d;
  }

  private static double dot(double[] taps, double[] input, int first) {
    if (first < 0 || first + taps.length > input.length) {
      return dotAtEdge(taps, input, first);
    }
    double sum = 0;
    for (int k = 0; k < taps.length; k++) {
      sum += taps[k] * input[first + k];
    }
    return sum;
  }

  private static double dotAtEdge(double[] taps, double[] input, int first) {
    double sum = 0;
    for (int k = 0; k < taps.length; k++) {
      sum += taps[k] * input[Math.max(0, Math.min(input.length - 1, first + k))];
    }
    return sum;
  }
}
