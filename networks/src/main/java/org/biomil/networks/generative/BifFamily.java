package org.biomil.networks.generative;

import java.util.Map;
import org.biomil.networks.internal.Job;
import org.biomil.networks.internal.bayes.BayesFamily;
import org.biomil.networks.internal.bayes.TrainingBags;

/** Registers {@code bif}. Use it through {@code Trainer.of("bif")}; this class is not API. */
public final class BifFamily extends BayesFamily<BifSettings> {
  /** For the service loader. */
  public BifFamily() {
    super(
        "bif",
        "Generative model of feature bags: the bag's class draws instance classes, which draw features",
        BifSettings.class,
        BifLayer::new,
        GenerativeNetwork::new);
  }

  @Override
  public Map<String, Map<String, String>> presets() {
    return presetsOf(
        DEFAULT_PRESET + " shrinkage=0.3 pca=auto inference=posterior correction=full",
        "paper pca=auto covariance=diagonal log=none even-start=false correction=none",
        "gaussian-diagonal pca=auto covariance=diagonal",
        "gaussian pca=auto",
        "copula-independent pca=auto density=copula covariance=diagonal",
        "copula pca=auto density=copula",
        "kde pca=auto density=kde covariance=diagonal");
  }

  @Override
  public Map<String, String> searchSpace() {
    return Map.of(
        "density", "choice(gaussian | copula | kde)",
        "covariance", "choice(full | diagonal)",
        "shrinkage", "log(0.001, 1)",
        "pca", "choice(none | auto | 0.9 | 0.99)");
  }

  @Override
  protected Learner learner(TrainingBags all, Job<BifSettings> job) {
    return (bags, progress) -> BifLearner.fit(bags, job.settings(), progress);
  }
}
