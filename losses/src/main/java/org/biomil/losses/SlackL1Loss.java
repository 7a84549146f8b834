package org.biomil.losses;

import org.nd4j.autodiff.samediff.SDVariable;
import org.nd4j.autodiff.samediff.SameDiff;
import org.nd4j.shade.jackson.annotation.JsonCreator;
import org.nd4j.shade.jackson.annotation.JsonProperty;

/**
 * Slack L1 (Qin et al., Eq. 5): {@code sqrt(max(|y - c| - alpha, 0)^2 + beta^2) - beta} for
 * estimate y and grade c. It teaches the order of the grades and leaves an estimate free near its
 * own.
 */
public final class SlackL1Loss extends GradeLoss {
  private static final long serialVersionUID = 1;

  @JsonProperty private final double alpha;
  @JsonProperty private final double beta;

  /**
   * Creates the loss; with both arguments 0 it is L1.
   *
   * @param alpha the error that costs nothing, in grades; 0.5 frees the whole grade
   * @param beta the width in grades over which the slope rises to one
   */
  @JsonCreator
  public SlackL1Loss(@JsonProperty("alpha") double alpha, @JsonProperty("beta") double beta) {
    this.alpha = requireNonNegative("an alpha", alpha);
    this.beta = requireNonNegative("a beta", beta);
  }

  @Override
  public SDVariable defineLoss(SameDiff sd, SDVariable estimates, SDVariable labels) {
    SDVariable excess = sd.nn().relu(sd.math().abs(estimates.sub(labels)).sub(alpha), 0);
    return beta == 0 ? excess : sd.math().sqrt(sd.math().square(excess).add(beta * beta)).sub(beta);
  }

  @Override
  LossValue closedForm(double[] estimates, double[] labels) {
    LossValue value = LossValue.zeros(labels.length);
    for (int i = 0; i < labels.length; i++) {
      double error = estimates[i] - labels[i];
      double excess = Math.max(Math.abs(error) - alpha, 0);
      double root = Math.sqrt(excess * excess + beta * beta);
      value.scores()[i] = root - beta;
      value.gradient()[i] = root == 0 ? 0 : Math.copySign(excess / root, error);
    }
    return value;
  }

  @Override
  public String name() {
    return "slack-l1";
  }
}
