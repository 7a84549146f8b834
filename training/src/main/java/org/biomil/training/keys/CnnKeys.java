package org.biomil.training.keys;

import java.util.List;

/** The settings of {@code cnn} and {@code cnn-lstm}, which {@code lpanet} has too. */
public interface CnnKeys extends DescentKeys {
  /** Resample to this rate in Hz; 0 for the training data's. */
  SettingKey<Number> RATE = new SettingKey<>("rate");

  /** Lower edge of the pass band in Hz; 0 for none. */
  SettingKey<Number> LOW_CUT = new SettingKey<>("low-cut");

  /** Upper edge of the pass band in Hz; 0 for none. */
  SettingKey<Number> HIGH_CUT = new SettingKey<>("high-cut");

  /** How each bag is scaled by its own samples. */
  SettingKey<NormalizationKind> NORMALIZATION = new SettingKey<>("normalization");

  /** Scale each channel by the training data's mean and deviation. */
  SettingKey<Boolean> STANDARDIZE = new SettingKey<>("standardize");

  /** Seconds of a signal's start repeated at its end. */
  SettingKey<Number> REPLICATION = new SettingKey<>("replication");

  /** Pad with noise to this many seconds. */
  SettingKey<Number> PAD_SECONDS = new SettingKey<>("pad-seconds");

  /** Most seconds skipped at random at the start. */
  SettingKey<Number> OFFSET = new SettingKey<>("offset");

  /** Offsets averaged in prediction. */
  SettingKey<Integer> TEST_OFFSETS = new SettingKey<>("test-offsets");

  /** Feature maps of each convolution unit. */
  SettingKey<List<Integer>> CONV_MAPS = new SettingKey<>("conv-maps");

  /** Kernel width of each unit. */
  SettingKey<List<Integer>> CONV_WIDTHS = new SettingKey<>("conv-widths");

  /** Stride of each unit. */
  SettingKey<List<Integer>> CONV_STRIDES = new SettingKey<>("conv-strides");

  /** Max pooling width of each unit. */
  SettingKey<List<Integer>> CONV_POOLS = new SettingKey<>("conv-pools");

  /** Batch normalisation in each unit. */
  SettingKey<Boolean> BATCH_NORM = new SettingKey<>("batch-norm");

  /** How the first weights are drawn. */
  SettingKey<Initialization> INITIALIZATION = new SettingKey<>("initialization");

  /** Start the first kernels as band-pass filters. */
  SettingKey<Boolean> FILTER_BANK = new SettingKey<>("filter-bank");

  /** Give each unit a second convolution and a skip around both. */
  SettingKey<Boolean> RESIDUAL = new SettingKey<>("residual");

  /** How a crop's maps become features. */
  SettingKey<ReadoutKind> READOUT = new SettingKey<>("readout");

  /** Units of the dense or LSTM layer. */
  SettingKey<Integer> HIDDEN = new SettingKey<>("hidden");

  /** Share of the dense units dropped in training. */
  SettingKey<Number> DROPOUT = new SettingKey<>("dropout");

  /** Stretch time by up to this share, either way. */
  SettingKey<Number> STRETCH = new SettingKey<>("stretch");

  /** Change the gain by up to this share, either way. */
  SettingKey<Number> GAIN = new SettingKey<>("gain");

  /** Invert each channel half of the time. */
  SettingKey<Boolean> POLARITY = new SettingKey<>("polarity");

  /** Most noise added, in standard deviations of the signal. */
  SettingKey<Number> NOISE = new SettingKey<>("noise");

  /** Most noise added as a burst in one segment, in standard deviations of the signal. */
  SettingKey<Number> CONTAMINATION = new SettingKey<>("contamination");

  /** The choices of {@link #NORMALIZATION}. */
  enum NormalizationKind {
    NONE,
    CENTER,
    Z_SCORE,
    MEAN_ABSOLUTE
  }

  /** The choices of {@link #INITIALIZATION}. */
  enum Initialization {
    GLOROT,
    FAN_IN
  }

  /** The choices of {@link #READOUT}. */
  enum ReadoutKind {
    FLATTEN,
    MAX,
    AVERAGE,
    PYRAMID
  }
}
