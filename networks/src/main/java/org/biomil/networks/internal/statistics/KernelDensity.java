package org.biomil.networks.internal.statistics;

import java.util.Arrays;
import java.util.Random;
import org.apache.commons.math3.special.Gamma;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.kernels.Floats;

/** A mean of Gaussian kernels with covariance h^2 S, where S is the covariance of the data. */
public final class KernelDensity implements Density {
  private static final float SAFE_SUM = 1e-25f;

  private final Gaussian shape;
  private final double bandwidth;
  private final References centres;
  private final float[] ones;

  private KernelDensity(Gaussian shape, double bandwidth, double[][] whitened) {
    this.shape = shape;
    this.bandwidth = bandwidth;
    this.centres = new References(whitened, whitened[0].length);
    this.ones = new float[whitened.length];
    Arrays.fill(ones, 1);
  }

  /** Puts a kernel on each row, or on {@code limit} of them if there are more. */
  public static KernelDensity fit(double[][] x, Covariance options, int limit) {
    Gaussian shape = Gaussian.fit(x, options);
    double[][] kept = References.select(x, References.thin(x.length, limit));
    double bandwidth = maximalSmoothing(kept.length, x[0].length);
    return new KernelDensity(shape, bandwidth, shape.whiten(kept, 1 / bandwidth));
  }

  /**
   * The bandwidth, in standard deviations, of Terrell's maximal smoothing principle for {@code n}
   * points in {@code d} dimensions; 1.144 n^(-1/5) in one.
   */
  static double maximalSmoothing(int n, int d) {
    double log =
        0.5 * (d + 6) * Math.log(d + 8)
            - d * Math.log(2)
            - Math.log(16.0 * n * (d + 2))
            - Gamma.logGamma(0.5 * (d + 8));
    return Math.exp(log / (d + 4));
  }

  /** Reads what {@link #pack} wrote for {@code d} features. */
  public static KernelDensity unpack(Unpacker in, int d) {
    Gaussian shape = Gaussian.unpack(in, d);
    double[][] whitened = in.rows(d);
    Unpacker.require(whitened.length > 0, "at least one kernel");
    return new KernelDensity(shape, maximalSmoothing(whitened.length, d), whitened);
  }

  @Override
  public void pack(Packer out) {
    shape.pack(out);
    out.rows(centres.points());
  }

  @Override
  public double[] logDensities(double[][] x) {
    int d = centres.points()[0].length;
    double constant =
        -d * (0.5 * Gaussian.LOG_TWO_PI + Math.log(bandwidth))
            - shape.logScale()
            - Math.log(ones.length);
    double[] result = new double[x.length];
    float[] terms = new float[ones.length];
    centres.compare(
        shape.whiten(x, 1 / bandwidth),
        (query, values, at) -> result[query] = constant + logSumExp(values, at, terms));
    return result;
  }

  private double logSumExp(float[] values, int at, float[] terms) {
    System.arraycopy(values, at, terms, 0, terms.length);
    float sum = sumExp(terms);
    if (sum > SAFE_SUM && sum < Float.POSITIVE_INFINITY) {
      return Math.log(sum);
    }
    float top = values[at];
    for (int r = 1; r < terms.length; r++) {
      top = values[at + r] > top ? values[at + r] : top;
    }
    for (int r = 0; r < terms.length; r++) {
      terms[r] = values[at + r] - top;
    }
    return top + Math.log(sumExp(terms));
  }

  private float sumExp(float[] terms) {
    Floats.exp(terms, 0, terms.length);
    return Floats.dot(terms, 0, ones, 0, terms.length);
  }

  @Override
  public double[] sample(Random random) {
    double[] centre = centres.points()[random.nextInt(ones.length)];
    return shape.colour(
        Arrays.stream(centre).map(value -> bandwidth * (value + random.nextGaussian())).toArray());
  }
}
