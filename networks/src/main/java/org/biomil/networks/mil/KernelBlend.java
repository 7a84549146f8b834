package org.biomil.networks.mil;

import java.util.Arrays;
import org.biomil.networks.internal.onnx.Wire;
import org.biomil.networks.internal.statistics.LogSpace;

/**
 * The weighted geometric mean of the network's class probabilities and the kernel's, renormalised.
 *
 * @param share the weight of the kernel
 * @param independent whether each class stands alone
 */
record KernelBlend(double share, boolean independent) {
  private static final double FLOOR = 1e-12;

  /** The blend of probabilities {@code p} and the kernel's log-odds {@code z}. */
  double[] of(double[] p, double[] z) {
    double[] odds = new double[p.length];
    Arrays.setAll(odds, c -> support(p[c], z[c]));
    double sum = Arrays.stream(odds).sum();
    Arrays.setAll(odds, c -> odds[c] / (independent ? odds[c] + support(1 - p[c], -z[c]) : sum));
    return odds;
  }

  /** Likewise in ONNX, for doubles of {@code [batch, classes]}. */
  Wire of(Wire p, Wire z) {
    Wire odds = support(p, z);
    return odds.over(
        independent ? odds.plus(support(p.like(1).minus(p), z.apply("Neg"))) : odds.sum(1));
  }

  private double support(double p, double z) {
    return Math.pow(Math.max(p, FLOOR), 1 - share)
        * Math.pow(Math.max(LogSpace.sigmoid(z), FLOOR), share);
  }

  private Wire support(Wire p, Wire z) {
    return p.atLeast(FLOOR)
        .apply("Pow", p.like(1 - share))
        .times(z.sigmoid().atLeast(FLOOR).apply("Pow", p.like(share)));
  }
}
