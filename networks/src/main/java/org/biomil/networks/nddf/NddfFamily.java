package org.biomil.networks.nddf;

import java.util.Map;
import org.biomil.networks.internal.Job;
import org.biomil.networks.internal.bayes.BagClassifier;
import org.biomil.networks.internal.bayes.BagNetwork;
import org.biomil.networks.internal.bayes.BayesFamily;
import org.biomil.networks.internal.bayes.TrainingBags;

/** Registers {@code nddf}. Use it through {@code Trainer.of("nddf")}; this class is not API. */
public final class NddfFamily extends BayesFamily<NddfSettings> {
  /** For the service loader. */
  public NddfFamily() {
    super(
        "nddf",
        "Gaussian discriminant of single instances, pooled by Bayes' rule, a vote or the mean distance",
        NddfSettings.class,
        NddfLayer::new,
        BagNetwork::new);
  }

  @Override
  public Map<String, Map<String, String>> presets() {
    return presetsOf(
        DEFAULT_PRESET + " shrinkage=0.1 correction=full",
        "paper pca=auto aggregation=bayes correction=none",
        "bayes pca=auto aggregation=bayes correction=none",
        "vote pca=auto aggregation=vote correction=none",
        "mean-distance pca=auto aggregation=mean-distance correction=none");
  }

  @Override
  public Map<String, String> searchSpace() {
    return Map.of(
        "covariance", "choice(full | diagonal)",
        "shrinkage", "log(0.001, 1)",
        "pca", "choice(none | auto | 0.9 | 0.99)");
  }

  @Override
  protected Learner learner(TrainingBags all, Job<NddfSettings> job) {
    return (bags, progress) ->
        new BagClassifier.Fit(Discriminant.fit(bags, job.settings()), bags.inheritedLabels());
  }
}
