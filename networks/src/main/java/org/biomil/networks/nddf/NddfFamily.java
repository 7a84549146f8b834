package org.biomil.networks.nddf;

import java.util.Map;
import org.biomil.networks.internal.Family;
import org.biomil.networks.internal.Job;
import org.biomil.networks.internal.Network;
import org.biomil.networks.internal.Stored;
import org.biomil.networks.internal.bayes.BagClassifier;
import org.biomil.networks.internal.bayes.BagNetwork;
import org.biomil.networks.internal.bayes.BagNetwork.Parts;
import org.biomil.networks.internal.bayes.BayesPresets;
import org.biomil.networks.internal.bayes.TrainingBags;
import org.biomil.networks.internal.statistics.FeatureTransform;

/** Registers {@code nddf}. Use it through {@code Trainer.of("nddf")}; this class is not API. */
public final class NddfFamily implements Family<NddfSettings> {
  @Override
  public String name() {
    return "nddf";
  }

  @Override
  public String summary() {
    return "Gaussian discriminant of single instances, pooled by Bayes' rule, a vote or the mean distance";
  }

  @Override
  public Class<NddfSettings> settingsType() {
    return NddfSettings.class;
  }

  @Override
  public Map<String, Map<String, String>> presets() {
    return BayesPresets.of(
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
  public Network fit(Job<NddfSettings> job) {
    NddfSettings settings = job.settings();
    FeatureTransform transform = FeatureTransform.fit(job.training(), settings.transform());
    TrainingBags data = TrainingBags.of(job.training(), job.target(), transform);
    BagClassifier classifier =
        BagClassifier.of(
            transform,
            data,
            new BagClassifier.Fit(Discriminant.fit(data, settings), data.inheritedLabels()),
            part -> Discriminant.fit(part, settings),
            settings.readout());
    return new BagNetwork(
        Parts.of(classifier, NddfLayer::new, data, job.target(), settings.readout()));
  }

  @Override
  public Network restore(Stored stored) {
    return new BagNetwork(Parts.of(stored));
  }
}
