package org.biomil.networks.internal.statistics;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.kernels.Floats;

/** A mean of Gaussian kernels with covariance h^2 S, where S is the covariance of the data. */
public final class KernelDensity implements Density {
  private static final double SAFE_SUM = 1e-25;

  private final Gaussian shape;
  private final double bandwidth;
  private final ReferencePoints centres;

  private KernelDensity(Gaussian shape, double bandwidth, double[][] whitened) {
    this.shape = shape;
    this.bandwidth = bandwidth;
    this.centres = new ReferencePoints(whitened, whitened[0].length);
  }

  /** Puts a kernel on each row, or on {@code limit} of them if there are more. */
  public static KernelDensity fit(double[][] x, Covariance options, int limit) {
    Gaussian shape = Gaussian.fit(x, options);
    double[][] kept = ReferencePoints.select(x, ReferencePoints.thin(x.length, limit));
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
    double[][] z = shape.whiten(x, 1 / bandwidth);
    double[] sums = centres.kernelSums(z);
    double[] logs = Arrays.stream(sums).map(Math::log).toArray();
    int[] far =
        IntStream.range(0, x.length)
            .filter(i -> !(sums[i] > SAFE_SUM) || Double.isInfinite(sums[i]))
            .toArray();
    centres.compare(
        ReferencePoints.select(z, far), (q, values, at) -> logs[far[q]] = logSumExp(values, at));
    double constant =
        -centres.points()[0].length * (0.5 * Gaussian.LOG_TWO_PI + Math.log(bandwidth))
            - shape.logScale()
            - Math.log(centres.points().length);
    return Arrays.stream(logs).map(log -> log + constant).toArray();
  }

  private double logSumExp(float[] values, int at) {
    int end = at + centres.points().length;
    float top = values[at];
    for (int r = at; r < end; r++) {
      top = values[r] > top ? values[r] : top;
    }
    for (int r = at; r < end; r++) {
      values[r] -= top;
    }
    Floats.exp(values, at, end - at);
    double sum = 0;
    for (int r = at; r < end; r++) {
      sum += values[r];
    }
    return top + Math.log(sum);
  }

  @Override
  public double[] sample(Random random) {
    double[] centre = centres.points()[random.nextInt(centres.points().length)];
    return shape.colour(
        Arrays.stream(centre).map(value -> bandwidth * (value + random.nextGaussian())).toArray());
  }
}
