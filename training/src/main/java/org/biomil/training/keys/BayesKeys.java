package org.biomil.training.keys;

/** The settings that {@code bif}, {@code fib} and {@code nddf} share. */
public interface BayesKeys extends FeatureKeys {
  /** Whether features may correlate within a class. */
  SettingKey<CovarianceForm> COVARIANCE = new SettingKey<>("covariance");

  /** Weight of the identity matrix in each covariance. */
  SettingKey<Number> SHRINKAGE = new SettingKey<>("shrinkage");

  /** A rule that pools the instances in place of the model's own inference. */
  SettingKey<String> AGGREGATION = new SettingKey<>("aggregation");

  /** What cross-validation within the training bags corrects in the bag probabilities. */
  SettingKey<Correction> CORRECTION = new SettingKey<>("correction");

  /** The probability that instances_needed waits for. */
  SettingKey<Number> CONFIDENCE = new SettingKey<>("confidence");

  /** The choices of {@link #COVARIANCE}. */
  enum CovarianceForm {
    DIAGONAL,
    FULL
  }

  /** The choices of {@link #CORRECTION}. */
  enum Correction {
    NONE,
    TEMPERATURE,
    FULL
  }
}
