package org.biomil.training.keys;

/** The settings of every family. */
public interface CommonKeys {
  /** Share of subjects held out for validation; 0 for none. */
  SettingKey<Number> VALIDATION = new SettingKey<>("validation");

  /** Networks averaged; each validates on different subjects. */
  SettingKey<Integer> ENSEMBLE = new SettingKey<>("ensemble");

  /** The class without findings; recognised by name if empty. */
  SettingKey<String> NORMAL_CLASS = new SettingKey<>("normal-class");

  /**
   * A probability, or f1, accuracy or balanced to choose thresholds or class weights on validation.
   */
  SettingKey<String> THRESHOLD = new SettingKey<>("threshold");

  /** Calibrate class probabilities on validation subjects. */
  SettingKey<Boolean> CALIBRATE = new SettingKey<>("calibrate");
}
