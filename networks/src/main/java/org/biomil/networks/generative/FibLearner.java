package org.biomil.networks.generative;

import java.util.Arrays;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.internal.Progress;
import org.biomil.networks.internal.bayes.BagClassifier.Fit;
import org.biomil.networks.internal.bayes.TrainingBags;
import org.biomil.networks.internal.statistics.Covariance;
import org.biomil.networks.internal.statistics.Density;
import org.biomil.networks.internal.statistics.KernelDensity;

/** Fits {@link Fib}. P(F) is fitted once: it depends on no label and changes no decision. */
record FibLearner(FibSettings settings, Density features, long seed) {
  static FibLearner of(TrainingBags data, FibSettings settings, long seed) {
    Covariance shape = new Covariance(settings.shape().covariance(), 0);
    return new FibLearner(
        settings, KernelDensity.fit(data.rows(), shape, settings.em().references()), seed);
  }

  /** The log density of the features of {@code data}. */
  double logDensity(TrainingBags data) {
    double[] logs = new double[data.size()];
    Parallel.forEach(
        logs.length, b -> logs[b] = Arrays.stream(features.logDensities(data.bag(b))).sum());
    return Arrays.stream(logs).sum();
  }

  /** Runs hard EM, reporting the labels' log likelihood plus {@code constant}. */
  Fit fit(TrainingBags data, double constant, Progress progress) {
    ClassifierKind kind = settings.classifier();
    InstanceClassifier.Learner learner = kind.learner(data, settings, seed);
    return HardEm.run(
        data,
        labels -> new Fib(settings.em().inference(), kind, learner.fit(labels), features),
        settings.em().iterations(),
        constant,
        progress);
  }
}
