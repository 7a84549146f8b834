package org.biomil.training.keys;

/** The settings of {@code dl-fumi}. */
public interface DlFumiKeys extends DictionaryKeys {
  /** Target atoms, T. */
  SettingKey<Integer> TARGET_ATOMS = new SettingKey<>("target-atoms");

  /** Weight of the penalty on background atoms that resemble targets. */
  SettingKey<Number> GAMMA = new SettingKey<>("gamma");

  /** How fast P(target) rises with the background's error. */
  SettingKey<Number> BETA = new SettingKey<>("beta");

  /** Weight of instances in positive bags. */
  SettingKey<Number> PSI = new SettingKey<>("psi");

  /** Most EM iterations. */
  SettingKey<Integer> ITERATIONS = new SettingKey<>("iterations");
}
