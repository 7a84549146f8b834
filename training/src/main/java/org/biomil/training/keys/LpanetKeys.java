package org.biomil.training.keys;

/** The settings of {@code lpanet}. */
public interface LpanetKeys extends CnnKeys, HeadKeys {
  /** The instances; auto is beats for an ECG, else features. */
  SettingKey<CropKind> CROPS = new SettingKey<>("crops");

  /** Samples per crop; 0 to suit the kind of crop. */
  SettingKey<Integer> CROP_WIDTH = new SettingKey<>("crop-width");

  /** Samples between sliding crops; 0 for half a crop. */
  SettingKey<Integer> CROP_STRIDE = new SettingKey<>("crop-stride");

  /** Crops per bag, with crops=count. */
  SettingKey<Integer> CROP_COUNT = new SettingKey<>("crop-count");

  /** End with a sliding crop that reaches the last sample. */
  SettingKey<Boolean> LAST_CROP = new SettingKey<>("last-crop");

  /** Also give each instance its difference from the bag's mean. */
  SettingKey<Boolean> MEAN_DIFFERENCE = new SettingKey<>("mean-difference");

  /** The channel, from 1, that crops=beats finds beats in. */
  SettingKey<Integer> LEAD = new SettingKey<>("lead");

  /** Share of training bags whose beat timing is hidden. */
  SettingKey<Number> TIMING_DROPOUT = new SettingKey<>("timing-dropout");

  /** With crops=features, bands per octave of a filter-bank branch; 0 for none. */
  SettingKey<Integer> BANDS = new SettingKey<>("bands");

  /** With bands, the waveform keeps one sample in so many, a power of two; 0 suits the bags. */
  SettingKey<Integer> DECIMATION = new SettingKey<>("decimation");

  /** Random level and tilt of the band energies in training. */
  SettingKey<Number> BAND_JITTER = new SettingKey<>("band-jitter");

  /**
   * Weight of the first of two branches, from 0 to 1; the text auto chooses on validation subjects.
   */
  SettingKey<Number> MIX = new SettingKey<>("mix");

  /** With crops=beats, what goes with each beat's RR intervals. */
  SettingKey<BeatInput> BEAT_INPUT = new SettingKey<>("beat-input");

  /** The choices of {@link #CROPS}. */
  enum CropKind {
    AUTO,
    FEATURES,
    SLIDING,
    CONSECUTIVE,
    COUNT,
    PEAKS,
    CYCLES,
    BEATS,
    WHOLE
  }

  /** The choices of {@link #BEAT_INPUT}. */
  enum BeatInput {
    WAVEFORM,
    MEASURES,
    NONE
  }
}
