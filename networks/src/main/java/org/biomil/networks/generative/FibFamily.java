package org.biomil.networks.generative;

import java.util.Map;
import org.biomil.networks.internal.Family;
import org.biomil.networks.internal.Job;
import org.biomil.networks.internal.Network;
import org.biomil.networks.internal.Progress;
import org.biomil.networks.internal.Stored;
import org.biomil.networks.internal.bayes.BagClassifier;
import org.biomil.networks.internal.bayes.BagNetwork.Parts;
import org.biomil.networks.internal.bayes.BayesPresets;
import org.biomil.networks.internal.bayes.TrainingBags;
import org.biomil.networks.internal.statistics.FeatureTransform;

/** Registers {@code fib}. Use it through {@code Trainer.of("fib")}; this class is not API. */
public final class FibFamily implements Family<FibSettings> {
  @Override
  public String name() {
    return "fib";
  }

  @Override
  public String summary() {
    return "Generative model of feature bags: features draw instance classes, which decide the bag's class";
  }

  @Override
  public Class<FibSettings> settingsType() {
    return FibSettings.class;
  }

  @Override
  public Map<String, Map<String, String>> presets() {
    return BayesPresets.of(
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
  public Network fit(Job<FibSettings> job) {
    FibSettings settings = job.settings();
    FeatureTransform transform = FeatureTransform.fit(job.training(), settings.transform());
    TrainingBags data = TrainingBags.of(job.training(), job.target(), transform);
    FibLearner learner = FibLearner.of(data, settings, job.seed());
    BagClassifier classifier =
        BagClassifier.of(
            transform,
            data,
            learner.fit(data, learner.logDensity(data), job.progress()),
            part -> learner.fit(part, 0, Progress.NONE).model(),
            settings.readout());
    return new GenerativeNetwork(
        Parts.of(classifier, FibLayer::new, data, job.target(), settings.readout()));
  }

  @Override
  public Network restore(Stored stored) {
    return new GenerativeNetwork(Parts.of(stored));
  }
}
