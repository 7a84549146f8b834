package org.biomil.networks.internal.bayes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.apache.commons.math3.util.FastMath;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.splits.Subjects;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.bayes.DecisionSettings.Correction;
import org.biomil.networks.internal.statistics.LogSpace;
import org.biomil.networks.internal.statistics.PlattScaling;

/**
 * Corrects bag posteriors, which multiply the evidence of instances as if they were independent.
 *
 * <p>With g the gap between a class's log score and the best one, the probabilities are
 * softmax(offset - slope * 2 asinh(g / 2)). The asinh keeps one wild score from deciding the fit.
 *
 * @param scaling of minus those compressed gaps; a slope of 0 leaves the posterior as it is
 */
record PosteriorCalibration(PlattScaling scaling) {
  private static final int FOLDS = 5;
  private static final int MAX_ROWS = 20_000;

  /** The log scores of a bag from a model that never saw its subject. */
  record HeldOut(double[] scores, int label) {}

  static PosteriorCalibration fit(
      TrainingBags all, Function<TrainingBags, BagModel> learner, Correction correction) {
    PosteriorCalibration none =
        new PosteriorCalibration(new PlattScaling(0, new double[all.classes()]));
    if (correction == Correction.NONE) {
      return none;
    }
    TrainingBags data = all.thin(MAX_ROWS);
    // Subjects are numbered class by class, so dealing them out in turn stratifies the folds.
    int[] subjects = Subjects.of(data.sources()).ofBag();
    HeldOut[][] folds = new HeldOut[FOLDS][];
    Parallel.forEach(
        FOLDS, fold -> folds[fold] = holdOut(data, b -> subjects[b] % FOLDS == fold, learner));
    List<HeldOut> bags = Arrays.stream(folds).flatMap(Arrays::stream).toList();
    if (bags.stream().map(HeldOut::label).distinct().count() < 2) {
      Warnings.warn("too few subjects to correct the probabilities; expect them to be too sure");
      return none;
    }
    boolean everyClass = bags.stream().map(HeldOut::label).distinct().count() == all.classes();
    return fit(bags, correction == Correction.FULL && everyClass);
  }

  private static HeldOut[] holdOut(
      TrainingBags data, IntPredicate held, Function<TrainingBags, BagModel> learner) {
    TrainingBags rest = data.filter(held.negate());
    if (rest.size() == data.size() || Arrays.stream(rest.bagCounts()).anyMatch(n -> n == 0)) {
      return new HeldOut[0];
    }
    BagModel model = learner.apply(rest);
    List<HeldOut> bags = new ArrayList<>();
    for (int b = 0; b < data.size(); b++) {
      if (held.test(b)) {
        double[][] running = model.read(data.bag(b)).running();
        bags.add(new HeldOut(running[running.length - 1], data.labels()[b]));
      }
    }
    return bags.toArray(HeldOut[]::new);
  }

  /** Minimises the cross entropy against Platt's smoothed labels, which rule out certainty. */
  static PosteriorCalibration fit(List<HeldOut> bags, boolean withOffsets) {
    int classes = bags.get(0).scores.length;
    double doubt = 1 / ((double) bags.size() / classes + 2);
    List<PlattScaling.Case> cases = new ArrayList<>();
    for (HeldOut bag : bags) {
      double[] targets = new double[classes];
      Arrays.setAll(targets, c -> c == bag.label ? 1 - doubt : doubt / (classes - 1));
      cases.add(new PlattScaling.Case(compressed(bag.scores), targets));
    }
    return new PosteriorCalibration(PlattScaling.fit(cases, withOffsets, 0));
  }

  static PosteriorCalibration unpack(Unpacker in, int classes) {
    return new PosteriorCalibration(new PlattScaling(in.number(), in.vector(classes)));
  }

  void pack(Packer out) {
    out.number(scaling.slope()).vector(scaling.offsets());
  }

  double[] probabilities(double[] scores) {
    return scaling.slope() == 0
        ? LogSpace.softmax(scores)
        : scaling.probabilities(compressed(scores));
  }

  private static double[] compressed(double[] scores) {
    double top = scores[LogSpace.argmax(scores)];
    double[] compressed = new double[scores.length];
    Arrays.setAll(compressed, c -> -2 * FastMath.asinh((top - scores[c]) / 2));
    return compressed;
  }
}
