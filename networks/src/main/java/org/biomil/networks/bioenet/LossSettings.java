package org.biomil.networks.bioenet;

import java.util.List;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.losses.GradeLoss;
import org.biomil.losses.KurtosisLoss;
import org.biomil.losses.MmdLoss;
import org.biomil.losses.RestoredDistribution;
import org.biomil.losses.SlackL1Loss;
import org.biomil.losses.ThresholdLoss;
import org.biomil.losses.WeightedLoss;
import org.biomil.networks.internal.Setting;
import org.nd4j.linalg.lossfunctions.ILossFunction;
import org.nd4j.linalg.lossfunctions.impl.LossL1;
import org.nd4j.linalg.lossfunctions.impl.LossL2;

/** The settings of the loss. Distances are in grades, so one set of weights suits any unit. */
record LossSettings(
    @Setting(
            value = "auto",
            doc = "the paper's sum of three terms (auto: with fall-back), or a baseline")
        Kind loss,
    @Setting(
            value = "false",
            doc = "train again with L1 if restoration gets many held-out grades wrong")
        boolean fallBack,
    @Setting(value = "0.35", max = 10, doc = "slack L1: the error, in grades, that costs nothing")
        double alpha,
    @Setting(value = "0.5", max = 10, doc = "slack L1: smoothing, in grades") double beta,
    @Setting(value = "1", doc = "weight of slack L1") double slackWeight,
    @Setting(value = "0.1", doc = "weight of the MMD from the restored distribution")
        double mmdWeight,
    @Setting(
            value = "0.25,0.5,1",
            min = 0.001,
            max = 100,
            doc = "widths of the MMD's kernels, in grades")
        List<Double> mmdWidths,
    @Setting(value = "true", doc = "match each grade by itself rather than the whole batch")
        boolean mmdPerGrade,
    @Setting(value = "0.0003", doc = "weight of the per-grade kurtosis") double kurtosisWeight,
    @Setting(value = "1.8", max = 100, doc = "the kurtosis that costs nothing; 1.8 is a uniform's")
        double kurtosisFloor,
    @Setting(
            value = "4",
            min = 0.01,
            max = 1000,
            doc = "threshold losses: the logistic's slope per grade")
        double steepness,
    @Setting(value = "false", doc = "compute the grade losses in SameDiff on a CPU, as on a GPU")
        boolean samediff,
    @Setting(
            value = "auto",
            doc =
                "map the outputs onto the restored distribution (auto: with that loss, if held-out grades are mostly right)")
        Matching matchQuantiles) {
  private static final int MAX_WIDTHS = 32;

  enum Kind {
    AUTO,
    RESTORATION,
    L1,
    L2,
    IMMEDIATE_THRESHOLD,
    ALL_THRESHOLD
  }

  enum Matching {
    AUTO,
    TRUE,
    FALSE
  }

  LossSettings {
    if (mmdWidths.isEmpty() || mmdWidths.size() > MAX_WIDTHS) {
      throw new BadInputException(
          "setting mmd-widths: expected 1 to " + MAX_WIDTHS + " widths, found " + mmdWidths.size());
    }
    if (slackWeight + mmdWeight == 0) {
      throw new BadInputException("expected slack-weight or mmd-weight above 0, found both at 0");
    }
  }

  boolean restores() {
    return loss == Kind.AUTO || loss == Kind.RESTORATION;
  }

  boolean matchesQuantiles() {
    return matchQuantiles == Matching.AUTO ? restores() : matchQuantiles == Matching.TRUE;
  }

  /** The loss for training labels at these positions, which are whole numbers if coarse. */
  ILossFunction function(GradeScale scale, double[] labels, boolean coarse) {
    ILossFunction function =
        switch (loss) {
          case L1 -> new LossL1();
          case L2 -> new LossL2();
          case IMMEDIATE_THRESHOLD ->
              ThresholdLoss.immediate(scale.lowest(), scale.highest(), steepness);
          case ALL_THRESHOLD -> ThresholdLoss.all(scale.lowest(), scale.highest(), steepness);
          case AUTO, RESTORATION -> coarse ? restoration(scale, labels) : regression();
        };
    return samediff && function instanceof GradeLoss grades ? grades.inSameDiff() : function;
  }

  private ILossFunction restoration(GradeScale scale, double[] labels) {
    RestoredDistribution restored = scale.restored(labels);
    double[] widths = mmdWidths.stream().mapToDouble(Double::doubleValue).toArray();
    return WeightedLoss.of(slackWeight, new SlackL1Loss(alpha, beta))
        .plus(
            mmdWeight,
            mmdPerGrade ? MmdLoss.perGrade(restored, widths) : MmdLoss.pooled(restored, widths))
        .plus(kurtosisWeight, new KurtosisLoss(kurtosisFloor));
  }

  private ILossFunction regression() {
    Warnings.warn(
        "the labels are finer than grades, so there is no distribution to restore; training with smooth L1");
    return new SlackL1Loss(0, beta);
  }
}
