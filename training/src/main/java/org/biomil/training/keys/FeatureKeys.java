package org.biomil.training.keys;

import java.util.List;

/** How the families for bags of features transform them. */
public interface FeatureKeys extends CommonKeys {
  /**
   * Features to take the log of: names, numbers from 1, all, none, or auto for the positive and
   * skewed ones.
   */
  SettingKey<List<String>> LOG = new SettingKey<>("log");

  /** Give every feature the same variance. */
  SettingKey<Boolean> STANDARDIZE = new SettingKey<>("standardize");

  /**
   * Principal components: none, a count, a share of the variance, or auto for 90% of the summed
   * deviations when there are over 30 features.
   */
  SettingKey<String> PCA = new SettingKey<>("pca");

  /** Give every principal component the same variance. */
  SettingKey<Boolean> WHITEN = new SettingKey<>("whiten");
}
