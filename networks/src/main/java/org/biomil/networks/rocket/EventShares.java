package org.biomil.networks.rocket;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.ranking.NaturalRanking;
import org.biomil.networks.rocket.FrameLogistic.Example;

/** Chooses on held-out bags how much the model of frames counts for each finding. */
record EventShares(FrameLogistic form, List<Answers> heldOut) {
  private static final double[] SHARES = {0, 0.5, 0.75, 1};

  /** By how much the frames' ROC area must fall short for a finding to pass as a state. */
  private static final double CLEARLY_LOWER = 0.01;

  /** The two models' log odds for a bag that neither saw. */
  record Answers(double[] ofSummary, double[] ofFrames, Example bag) {}

  /**
   * For one finding after another, the share with the least loss. Where both models rank the bags
   * equally well the loss only tells which is bolder, so the share is then never 0.
   */
  double[] choose() {
    double[] shares = new double[form.findings()];
    Arrays.fill(shares, 0.5);
    for (int c = 0; !heldOut.isEmpty() && c < shares.length; c++) {
      boolean mayBeState =
          rocArea(c, Answers::ofFrames) < rocArea(c, Answers::ofSummary) - CLEARLY_LOWER;
      double[] tried = shares.clone();
      double least = Double.POSITIVE_INFINITY;
      for (int s = mayBeState ? 0 : 1; s < SHARES.length; s++) {
        tried[c] = SHARES[s];
        double loss = heldOut.stream().mapToDouble(answers -> loss(answers, tried)).sum();
        if (loss < least) {
          least = loss;
          shares[c] = SHARES[s];
        }
      }
    }
    return shares;
  }

  private double loss(Answers answers, double[] shares) {
    double[] mixed = RocketModel.mix(answers.ofSummary(), answers.ofFrames(), shares);
    return answers.bag().weight() * form.loss(mixed, answers.bag().labels());
  }

  private double rocArea(int finding, Function<Answers, double[]> logOdds) {
    double[] scores =
        heldOut.stream().map(logOdds).mapToDouble(z -> form.probabilities(z)[finding]).toArray();
    double[] ranks = new NaturalRanking().rank(scores);
    double[] own =
        IntStream.range(0, ranks.length)
            .filter(i -> heldOut.get(i).bag().labels()[finding] == 1)
            .mapToDouble(i -> ranks[i])
            .toArray();
    return (Arrays.stream(own).sum() / own.length - (own.length + 1) / 2.0)
        / (ranks.length - own.length);
  }
}
