package org.biomil.training.keys;

import java.util.List;

/** The settings of {@code mil}. */
public interface MilKeys extends DescentKeys, FeatureKeys, HeadKeys {
  /** The greatest size of a standardised feature. */
  SettingKey<Number> CLIP = new SettingKey<>("clip");

  /** Units of each hidden layer; empty for none. */
  SettingKey<List<Integer>> HIDDEN = new SettingKey<>("hidden");

  /** What the rule aggregates. */
  SettingKey<PoolingLevel> LEVEL = new SettingKey<>("level");

  /** Share of hidden units dropped in training. */
  SettingKey<Number> DROPOUT = new SettingKey<>("dropout");

  /** Share of features set to their mean in training. */
  SettingKey<Number> FEATURE_DROPOUT = new SettingKey<>("feature-dropout");

  /** Deviation of the noise added to standardised features in training. */
  SettingKey<Number> NOISE = new SettingKey<>("noise");

  /** Weight in a bag's result of a kernel between bags; 0 for none. */
  SettingKey<Number> KERNEL_SHARE = new SettingKey<>("kernel-share");

  /** The choices of {@link #LEVEL}. */
  enum PoolingLevel {
    SCORES,
    EMBEDDINGS
  }
}
