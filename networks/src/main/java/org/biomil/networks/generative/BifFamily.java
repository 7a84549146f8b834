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

/** Registers {@code bif}. Use it through {@code Trainer.of("bif")}; this class is not API. */
public final class BifFamily implements Family<BifSettings> {
  @Override
  public String name() {
    return "bif";
  }

  @Override
  public String summary() {
    return "Generative model of feature bags: the bag's class draws instance classes, which draw features";
  }

  @Override
  public Class<BifSettings> settingsType() {
    return BifSettings.class;
  }

  @Override
  public Map<String, Map<String, String>> presets() {
    return BayesPresets.of(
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
  public Network fit(Job<BifSettings> job) {
    BifSettings settings = job.settings();
    FeatureTransform transform = FeatureTransform.fit(job.training(), settings.transform());
    TrainingBags data = TrainingBags.of(job.training(), job.target(), transform);
    BagClassifier classifier =
        BagClassifier.of(
            transform,
            data,
            BifLearner.fit(data, settings, job.progress()),
            part -> BifLearner.fit(part, settings, Progress.NONE).model(),
            settings.readout());
    return new GenerativeNetwork(
        Parts.of(classifier, BifLayer::new, data, job.target(), settings.readout()));
  }

  @Override
  public Network restore(Stored stored) {
    return new GenerativeNetwork(Parts.of(stored));
  }
}
