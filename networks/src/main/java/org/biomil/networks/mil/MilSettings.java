package org.biomil.networks.mil;

import java.util.List;
import org.biomil.networks.internal.Schedule;
import org.biomil.networks.internal.Setting;
import org.biomil.networks.internal.head.HeadSettings;
import org.biomil.networks.internal.statistics.FeatureTransform;

/** The settings of {@link MilFamily}. */
record MilSettings(
    FeatureTransform.Options features,
    @Setting(value = "3", min = 0.1, max = 1e6, doc = "the greatest size of a standardised feature")
        double clip,
    @Setting(
            value = "128,64",
            min = 1,
            max = 8192,
            doc = "units of each hidden layer; empty for none")
        List<Integer> hidden,
    @Setting(value = "embeddings", doc = "what the rule aggregates") Pooled level,
    HeadSettings head,
    @Setting(value = "0.1", max = 0.95, doc = "share of hidden units dropped in training")
        double dropout,
    @Setting(value = "0", max = 0.95, doc = "share of features set to their mean in training")
        double featureDropout,
    @Setting(
            value = "0.3",
            max = 100,
            doc = "deviation of the noise added to standardised features in training")
        double noise,
    @Setting(
            value = "0",
            max = 1,
            doc = "weight in a bag's result of a kernel between bags; 0 for none")
        double kernelShare,
    Schedule schedule) {

  /** What the rule aggregates. */
  enum Pooled {
    /** The instances' class probabilities. */
    SCORES,
    /** The last hidden layer, which is then classified. */
    EMBEDDINGS
  }
}
