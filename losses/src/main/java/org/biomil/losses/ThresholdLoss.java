package org.biomil.losses;

import java.util.stream.IntStream;
import org.nd4j.autodiff.samediff.SDVariable;
import org.nd4j.autodiff.samediff.SameDiff;
import org.nd4j.shade.jackson.annotation.JsonCreator;
import org.nd4j.shade.jackson.annotation.JsonProperty;

/**
 * The ordinal threshold losses that Qin et al. use as baselines: a sum of {@code log(1 + exp(-side
 * * steepness * (y - t)))} over thresholds t, where side is +1 if the grade lies above t and -1 if
 * below. The thresholds are fixed halfway between the grades, so y is an estimate in grades.
 */
public final class ThresholdLoss extends GradeLoss {
  private static final long serialVersionUID = 1;

  @JsonProperty private final int lowest;
  @JsonProperty private final int highest;
  @JsonProperty private final double steepness;
  @JsonProperty private final boolean all;

  @JsonCreator
  private ThresholdLoss(
      @JsonProperty("lowest") int lowest,
      @JsonProperty("highest") int highest,
      @JsonProperty("steepness") double steepness,
      @JsonProperty("all") boolean all) {
    RestoredDistribution.checkGrades((long) highest - lowest + 1);
    this.lowest = lowest;
    this.highest = highest;
    this.steepness = requireNonNegative("a steepness", steepness);
    this.all = all;
  }

  /**
   * The immediate-threshold loss: only the two thresholds that bound the example's grade count.
   *
   * @param steepness the log odds per grade of distance from a threshold
   */
  public static ThresholdLoss immediate(int lowestGrade, int highestGrade, double steepness) {
    return new ThresholdLoss(lowestGrade, highestGrade, steepness, false);
  }

  /**
   * The all-threshold loss: every threshold counts, so far misses cost more.
   *
   * @param steepness the log odds per grade of distance from a threshold
   */
  public static ThresholdLoss all(int lowestGrade, int highestGrade, double steepness) {
    return new ThresholdLoss(lowestGrade, highestGrade, steepness, true);
  }

  @Override
  public SDVariable defineLoss(SameDiff sd, SDVariable estimates, SDVariable labels) {
    SDVariable thresholds = row(sd, thresholds(), estimates);
    SDVariable above = labels.sub(thresholds);
    SDVariable margins = estimates.sub(thresholds).mul(sd.math().sign(above).mul(steepness));
    // ND4J's softplus overflows for large arguments.
    SDVariable costs =
        sd.nn().softplus(sd.math().abs(margins).neg()).add(sd.nn().relu(margins.neg(), 0));
    return (all ? costs : costs.mul(sd.math().abs(above).lt(1).castTo(labels.dataType())))
        .sum(true, 1);
  }

  @Override
  LossValue closedForm(double[] estimates, double[] labels) {
    LossValue value = LossValue.zeros(labels.length);
    for (double threshold : thresholds()) {
      for (int i = 0; i < labels.length; i++) {
        if (all || Math.abs(labels[i] - threshold) < 1) {
          double slope = Math.signum(labels[i] - threshold) * steepness;
          double margin = slope * (estimates[i] - threshold);
          value.scores()[i] += Math.max(-margin, 0) + Math.log1p(Math.exp(-Math.abs(margin)));
          value.gradient()[i] -= slope / (1 + Math.exp(margin));
        }
      }
    }
    return value;
  }

  @Override
  public String name() {
    return all ? "all-threshold" : "immediate-threshold";
  }

  private double[] thresholds() {
    return IntStream.range(lowest, highest).mapToDouble(grade -> grade + 0.5).toArray();
  }
}
