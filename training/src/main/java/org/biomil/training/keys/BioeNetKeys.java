package org.biomil.training.keys;

import java.util.List;

/** The settings of {@code bioenet}. */
public interface BioeNetKeys extends DescentKeys {
  /** The grades in ascending order; if empty, numbers or a known scale of names. */
  SettingKey<List<String>> GRADES = new SettingKey<>("grades");

  /** How often lower and upper should hold the true value. */
  SettingKey<Number> COVERAGE = new SettingKey<>("coverage");

  /** Draw estimates toward the mean if held-out subjects show that they overshoot. */
  SettingKey<Boolean> SHRINK = new SettingKey<>("shrink");

  /** The rate in Hz that the network reads; 0 for that of the training data. */
  SettingKey<Number> RATE = new SettingKey<>("rate");

  /** Lower edge of the pass band in Hz; 0 for none. */
  SettingKey<Number> LOW_CUT = new SettingKey<>("low-cut");

  /** Upper edge of the pass band in Hz; 0 for none. */
  SettingKey<Number> HIGH_CUT = new SettingKey<>("high-cut");

  /** Samples per window; 0 to choose from the length of the bags. */
  SettingKey<Integer> CROP_WIDTH = new SettingKey<>("crop-width");

  /** What the network sees of a signal's size. */
  SettingKey<Scaling> SCALING = new SettingKey<>("scaling");

  /** Automatic scaling: give a telling level or amplitude an input of its own. */
  SettingKey<Boolean> SIZE_INPUTS = new SettingKey<>("size-inputs");

  /** The convolutions. */
  SettingKey<NetworkKind> NETWORK = new SettingKey<>("network");

  /** Compact network: the maps of each convolution. */
  SettingKey<List<Integer>> CONV_MAPS = new SettingKey<>("conv-maps");

  /** Compact network: the kernel width of each convolution; the last repeats. */
  SettingKey<List<Integer>> CONV_WIDTHS = new SettingKey<>("conv-widths");

  /** Global pooling over a window. */
  SettingKey<ReadoutKind> READOUT = new SettingKey<>("readout");

  /** The paper's sum of three terms (auto: with fall-back), or a baseline. */
  SettingKey<LossKind> LOSS = new SettingKey<>("loss");

  /** Train again with L1 if restoration gets many held-out grades wrong. */
  SettingKey<Boolean> FALL_BACK = new SettingKey<>("fall-back");

  /** Slack L1: the error, in grades, that costs nothing. */
  SettingKey<Number> ALPHA = new SettingKey<>("alpha");

  /** Slack L1: smoothing, in grades. */
  SettingKey<Number> BETA = new SettingKey<>("beta");

  /** Weight of slack L1. */
  SettingKey<Number> SLACK_WEIGHT = new SettingKey<>("slack-weight");

  /** Weight of the MMD from the restored distribution. */
  SettingKey<Number> MMD_WEIGHT = new SettingKey<>("mmd-weight");

  /** Widths of the MMD's kernels, in grades. */
  SettingKey<List<Double>> MMD_WIDTHS = new SettingKey<>("mmd-widths");

  /** Match each grade by itself rather than the whole batch. */
  SettingKey<Boolean> MMD_PER_GRADE = new SettingKey<>("mmd-per-grade");

  /** Weight of the per-grade kurtosis. */
  SettingKey<Number> KURTOSIS_WEIGHT = new SettingKey<>("kurtosis-weight");

  /** The kurtosis that costs nothing; 1.8 is a uniform's. */
  SettingKey<Number> KURTOSIS_FLOOR = new SettingKey<>("kurtosis-floor");

  /** Threshold losses: the logistic's slope per grade. */
  SettingKey<Number> STEEPNESS = new SettingKey<>("steepness");

  /**
   * Map the outputs onto the restored distribution (auto: with that loss, if held-out grades are
   * mostly right).
   */
  SettingKey<MatchQuantiles> MATCH_QUANTILES = new SettingKey<>("match-quantiles");

  /** Compute the grade losses in SameDiff on a CPU, as on a GPU. */
  SettingKey<Boolean> SAMEDIFF = new SettingKey<>("samediff");

  /** The choices of {@link #SCALING}. */
  enum Scaling {
    AUTO,
    WINDOW,
    AMPLITUDE,
    LEVEL
  }

  /** The choices of {@link #NETWORK}. */
  enum NetworkKind {
    COMPACT,
    PAPER,
    AUTHORS
  }

  /** The choices of {@link #READOUT}. */
  enum ReadoutKind {
    MEAN,
    MAX
  }

  /** The choices of {@link #LOSS}. */
  enum LossKind {
    AUTO,
    RESTORATION,
    L1,
    L2,
    IMMEDIATE_THRESHOLD,
    ALL_THRESHOLD
  }

  /** The choices of {@link #MATCH_QUANTILES}. */
  enum MatchQuantiles {
    AUTO,
    TRUE,
    FALSE
  }
}
