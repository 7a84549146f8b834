package org.biomil.training.keys;

/** The settings of {@code nddf}. */
public interface NddfKeys extends BayesKeys {
  /** The class priors. */
  SettingKey<Priors> PRIORS = new SettingKey<>("priors");

  /** The choices of {@link #PRIORS}. */
  enum Priors {
    EQUAL,
    INSTANCES
  }
}
