package org.biomil.training.keys;

/** The settings of {@code em-dd}. */
public interface EmDdKeys extends DictionaryKeys {
  /** Random starts of EM-DD. */
  SettingKey<Integer> STARTS = new SettingKey<>("starts");

  /** Learn a scale for each feature. */
  SettingKey<Boolean> LEARN_SCALES = new SettingKey<>("learn-scales");

  /** Background atoms per instance in K-SVD. */
  SettingKey<Integer> SPARSITY = new SettingKey<>("sparsity");
}
