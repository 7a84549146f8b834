package org.biomil.training.keys;

/** The settings that {@code dl-fumi} and {@code em-dd} share. */
public interface DictionaryKeys extends FeatureKeys {
  /** Background atoms, M. */
  SettingKey<Integer> BACKGROUND_ATOMS = new SettingKey<>("background-atoms");

  /** Weight of the codes' L1 norm. */
  SettingKey<Number> LAMBDA = new SettingKey<>("lambda");

  /** ISTA steps per sparse coding. */
  SettingKey<Integer> ISTA_STEPS = new SettingKey<>("ista-steps");

  /** Added to the background's variances, as a multiple of their mean. */
  SettingKey<Number> RIDGE = new SettingKey<>("ridge");

  /** Lower edge of the pass band in Hz; the text auto chooses it in training. */
  SettingKey<Number> LOW_CUT = new SettingKey<>("low-cut");

  /** Upper edge of the pass band in Hz; the text auto chooses it in training. */
  SettingKey<Number> HIGH_CUT = new SettingKey<>("high-cut");

  /** Samples of an instance at 100 Hz, odd; the text auto suits it to the band. */
  SettingKey<Integer> CROP_WIDTH = new SettingKey<>("crop-width");

  /** Also read a band's envelope, if it serves in training. */
  SettingKey<Boolean> ENVELOPE = new SettingKey<>("envelope");

  /** Instances per channel in a positive bag. */
  SettingKey<Integer> BAG_SIZE = new SettingKey<>("bag-size");

  /** Flatten the spectrum before instances are cut. */
  SettingKey<Boolean> FLATTEN = new SettingKey<>("flatten");

  /** Learn each channel's delay from the reference, and take troughs as candidates too. */
  SettingKey<Boolean> ALIGN = new SettingKey<>("align");

  /** How beats are chosen from the confidences. */
  SettingKey<BeatChoice> CHOICE = new SettingKey<>("choice");

  /** Mark movement, and beats that resemble noise, as unusable. */
  SettingKey<Boolean> MASK = new SettingKey<>("mask");

  /** The choices of {@link #CHOICE}. */
  enum BeatChoice {
    SEQUENCE,
    VOTING
  }
}
