package org.biomil.training.keys;

/** The settings of {@code rocket}. */
public interface RocketKeys extends CommonKeys {
  /** Hz to resample to; 0 for the usual rate of the bags. */
  SettingKey<Number> RATE = new SettingKey<>("rate");

  /** Instances in a bag of the usual length. */
  SettingKey<Integer> CROP_COUNT = new SettingKey<>("crop-count");

  /** Random kernels in each group; 0 for none. */
  SettingKey<Integer> KERNELS = new SettingKey<>("kernels");

  /** Use the energies of third-octave bands. */
  SettingKey<Boolean> BAND_ENERGIES = new SettingKey<>("band-energies");

  /** Analyse the signal's envelope as well as the signal. */
  SettingKey<Boolean> ENVELOPE = new SettingKey<>("envelope");

  /** L2 penalty on the model of whole bags; 0 to choose on validation. */
  SettingKey<Number> PENALTY = new SettingKey<>("penalty");

  /** L2 penalty on the model of single instances. */
  SettingKey<Number> EVENT_PENALTY = new SettingKey<>("event-penalty");
}
