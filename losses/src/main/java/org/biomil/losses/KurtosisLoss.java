package org.biomil.losses;

import java.util.Arrays;
import org.nd4j.autodiff.samediff.SDVariable;
import org.nd4j.autodiff.samediff.SameDiff;
import org.nd4j.shade.jackson.annotation.JsonCreator;
import org.nd4j.shade.jackson.annotation.JsonProperty;

/**
 * Per-grade kurtosis (Qin et al., Eq. 4): the sum, over the grades in a batch, of {@code max(m4 /
 * m2^2 - floor, 0)}, with m2 and m4 the central moments of that grade's estimates. It keeps them
 * from gathering in a peak. A grade with one member or no variance adds nothing. Its gradients are
 * large, so give it a small weight.
 */
public final class KurtosisLoss extends GradeLoss {
  private static final long serialVersionUID = 1;
  private static final double EPSILON = 1e-8;

  @JsonProperty private final double floor;

  /**
   * Creates the loss.
   *
   * @param floor the kurtosis that costs nothing. 0 is the paper's loss, which is least for two
   *     separate clusters; 1.8 stops at a uniform distribution
   */
  @JsonCreator
  public KurtosisLoss(@JsonProperty("floor") double floor) {
    this.floor = requireNonNegative("a floor", floor);
  }

  @Override
  public SDVariable defineLoss(SameDiff sd, SDVariable estimates, SDVariable labels) {
    SDVariable same = sameGrade(sd, labels, sd.transpose(labels));
    SDVariable members = same.sum(true, 1);
    SDVariable average = same.div(members);
    SDVariable squares =
        sd.math().square(estimates.sub(average.mul(sd.transpose(estimates)).sum(true, 1)));
    SDVariable weighted = average.mul(sd.transpose(squares));
    SDVariable m2 = weighted.sum(true, 1);
    SDVariable m4 = weighted.mul(sd.transpose(squares)).sum(true, 1);
    SDVariable kurtosis = m4.div(sd.math().square(m2).add(EPSILON));
    SDVariable examples = sd.onesLike(labels).sum();
    return sd.nn().relu(kurtosis.sub(floor), 0).mul(examples.div(members));
  }

  @Override
  LossValue closedForm(double[] estimates, double[] labels) {
    LossValue value = LossValue.zeros(labels.length);
    for (int[] members : Groups.byGrade(labels)) {
      double mean = Arrays.stream(members).mapToDouble(i -> estimates[i]).sum() / members.length;
      double m2 = 0;
      double m3 = 0;
      double m4 = 0;
      for (int i : members) {
        double d = estimates[i] - mean;
        m2 += d * d / members.length;
        m3 += d * d * d / members.length;
        m4 += d * d * d * d / members.length;
      }
      double denominator = m2 * m2 + EPSILON;
      double kurtosis = m4 / denominator;
      double share = kurtosis > floor ? (double) labels.length / members.length : 0;
      for (int i : members) {
        double d = estimates[i] - mean;
        value.scores()[i] = share * (kurtosis - floor);
        value.gradient()[i] = share * 4 * (d * d * d - m3 - kurtosis * m2 * d) / denominator;
      }
    }
    return value;
  }

  @Override
  public String name() {
    return "kurtosis";
  }
}
