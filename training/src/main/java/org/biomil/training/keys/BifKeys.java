package org.biomil.training.keys;

/** The settings of {@code bif}. */
public interface BifKeys extends HardEmKeys {
  /** The model of each class's features. */
  SettingKey<DensityModel> DENSITY = new SettingKey<>("density");

  /** Imagined instances of each compatible class in each class of bag. */
  SettingKey<Number> PSEUDO_COUNT = new SettingKey<>("pseudo-count");

  /** In the first round, take an abnormal bag's instances to be normal as often as not. */
  SettingKey<Boolean> EVEN_START = new SettingKey<>("even-start");

  /** The choices of {@link #DENSITY}. */
  enum DensityModel {
    GAUSSIAN,
    COPULA,
    KDE
  }
}
