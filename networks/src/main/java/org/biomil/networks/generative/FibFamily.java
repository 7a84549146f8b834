package org.biomil.networks.generative;

import java.util.Map;
import org.biomil.networks.internal.Job;
import org.biomil.networks.internal.bayes.BayesFamily;
import org.biomil.networks.internal.bayes.TrainingBags;

/** Registers {@code fib}. Use it through {@code Trainer.of("fib")}; this class is not API. */
public final class FibFamily extends BayesFamily<FibSettings> {
  /** For the service loader. */
  public FibFamily() {
    super(
        "fib",
        "Generative model of feature bags: features draw instance classes, which decide the bag's class",
        FibSettings.class,
        FibLayer::new,
        GenerativeNetwork::new);
  }

  @Override
  public Map<String, Map<String, String>> presets() {
    return presetsOf(
        DEFAULT_PRESET + " cost=10 iterations=2 correction=full",
        "paper pca=auto classifier=qda log=none correction=none",
        "logistic pca=auto classifier=logistic",
        "knn pca=auto classifier=knn",
        "svm pca=auto",
        "qda pca=auto classifier=qda",
        "diverse-density pca=auto classifier=diverse-density");
  }

  @Override
  public Map<String, String> searchSpace() {
    return Map.of(
        "classifier", "choice(svm | logistic | qda)",
        "cost", "log(0.01, 100)",
        "shrinkage", "log(0.001, 1)",
        "iterations", "choice(1 | 3 | 100)");
  }

  @Override
  protected Learner learner(TrainingBags all, Job<FibSettings> job) {
    FibLearner learner = FibLearner.of(all, job.settings(), job.seed());
    // log P(F) only shifts the reported likelihood, so the fits for calibration skip it.
    return (bags, progress) ->
        learner.fit(bags, bags.size() == all.size() ? learner.logDensity(all) : 0, progress);
  }
}
