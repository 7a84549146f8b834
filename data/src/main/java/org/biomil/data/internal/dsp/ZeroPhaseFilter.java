package org.biomil.data.internal.dsp;

import java.util.Arrays;
import uk.me.berndporr.iirj.Biquad;
import uk.me.berndporr.iirj.Butterworth;

/**
 * A Butterworth filter in second-order sections, run forward and then backward. Immutable.
 *
 * <p>It equals SciPy's {@code sosfiltfilt} with {@code padtype="even"} and {@code padlen} the
 * lesser of {@link #settlingSamples()} and the length minus one. Mirroring keeps the baseline level
 * when a strip begins or ends on a spike, which SciPy's default padding does not.
 */
public final class ZeroPhaseFilter {
  private static final double SETTLED = 1e-7;

  private final Section[] sections;

  private ZeroPhaseFilter(Section[] sections) {
    this.sections = sections;
  }

  /**
   * Designs a band-pass, high-pass or low-pass filter; with neither edge it changes nothing.
   *
   * @param order as in SciPy's {@code butter}: a band-pass filter has twice as many poles
   * @param low the lower edge in Hz; 0 for none
   * @param high the upper edge in Hz; 0, or at least half of {@code rate}, for none
   */
  public static ZeroPhaseFilter butterworth(int order, double rate, double low, double high) {
    Butterworth design = new Butterworth();
    boolean hasHigh = high > 0 && high < rate / 2;
    if (low > 0 && hasHigh) {
      design.bandPass(order, rate, (low + high) / 2, high - low);
    } else if (low > 0) {
      design.highPass(order, rate, low);
    } else if (hasHigh) {
      design.lowPass(order, rate, high);
    }
    Section[] sections = new Section[design.getNumBiquads()];
    Arrays.setAll(sections, s -> Section.of(design.getBiquad(s)));
    return new ZeroPhaseFilter(sections);
  }

  /** Each section as {@code b0, b1, b2, a1, a2}. */
  public double[][] coefficients() {
    return Arrays.stream(sections)
        .map(s -> new double[] {s.b0(), s.b1(), s.b2(), s.a1(), s.a2()})
        .toArray(double[][]::new);
  }

  /** How many samples the slowest pole takes to decay to a ten-millionth. */
  public int settlingSamples() {
    double radius = Arrays.stream(sections).mapToDouble(Section::poleRadius).max().orElse(0);
    return (int) Math.ceil(Math.log(SETTLED) / Math.log(radius)) + 2 * sections.length;
  }

  /** Filters a signal of at least one sample into a new array. */
  public double[] apply(double[] signal) {
    int n = signal.length;
    int pad = Math.min(n - 1, settlingSamples());
    double[] x = new double[n + 2 * pad];
    System.arraycopy(signal, 0, x, pad, n);
    for (int i = 1; i <= pad; i++) {
      x[pad - i] = signal[i];
      x[pad + n - 1 + i] = signal[n - 1 - i];
    }
    for (Section section : sections) {
      section.run(x, 0, 1);
    }
    for (Section section : sections) {
      section.run(x, x.length - 1, -1);
    }
    return Arrays.copyOfRange(x, pad, pad + n);
  }

  private record Section(double b0, double b1, double b2, double a1, double a2) {
    /** Added to the input so that silence never decays into slow subnormal numbers. */
    private static final double FLOOR = 1e-100;

    static Section of(Biquad q) {
      double a0 = q.getA0();
      return new Section(
          q.getB0() / a0, q.getB1() / a0, q.getB2() / a0, q.getA1() / a0, q.getA2() / a0);
    }

    double poleRadius() {
      double discriminant = a1 * a1 - 4 * a2;
      return discriminant < 0 ? Math.sqrt(a2) : (Math.abs(a1) + Math.sqrt(discriminant)) / 2;
    }

    /** Filters in place, as if the first value had lasted for ever. */
    void run(double[] x, int start, int direction) {
      double x1 = x[start];
      double x2 = x1;
      double y1 = x1 * (b0 + b1 + b2) / (1 + a1 + a2);
      double y2 = y1;
      for (int n = 0, i = start; n < x.length; n++, i += direction) {
        double x0 = x[i];
        double y0 = b0 * x0 + b1 * x1 + b2 * x2 + FLOOR - a2 * y2 - a1 * y1;
        x[i] = y0;
        x2 = x1;
        x1 = x0;
        y2 = y1;
        y1 = y0;
      }
    }
  }
}
