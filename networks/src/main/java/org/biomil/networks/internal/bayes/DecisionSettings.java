package org.biomil.networks.internal.bayes;

import org.biomil.networks.internal.Setting;

/** The settings that turn a bag model's scores into results, to nest in a family's settings. */
public record DecisionSettings(
    @Setting(
            value = "",
            doc = "a rule that pools the instances in place of the model's own inference")
        String aggregation,
    @Setting(
            value = "temperature",
            doc =
                "what cross-validation within the training bags corrects in the bag probabilities")
        Correction correction,
    @Setting(value = "0.95", max = 1, doc = "the probability that instances_needed waits for")
        double confidence) {

  /** How the model's own bag probabilities are corrected. */
  public enum Correction {
    /** Not at all. */
    NONE,
    /** In their sharpness, which never changes the predicted class. */
    TEMPERATURE,
    /** In their sharpness and by an offset for each class. */
    FULL
  }
}
