package org.biomil.training.keys;

/** The settings of the families that learn by gradient descent. */
public interface DescentKeys extends CommonKeys {
  /** Most passes over the training bags. */
  SettingKey<Integer> EPOCHS = new SettingKey<>("epochs");

  /** Bags per training step. */
  SettingKey<Integer> BATCH_SIZE = new SettingKey<>("batch-size");

  /** Adam's step size. */
  SettingKey<Number> LEARNING_RATE = new SettingKey<>("learning-rate");

  /** How the step size falls. */
  SettingKey<Decay> DECAY = new SettingKey<>("decay");

  /** Decoupled weight decay. */
  SettingKey<Number> WEIGHT_DECAY = new SettingKey<>("weight-decay");

  /**
   * Stop after this many epochs without a lower validation loss, and keep the best epoch; 0 keeps
   * the last.
   */
  SettingKey<Integer> PATIENCE = new SettingKey<>("patience");

  /** Share of the last epochs whose weights are averaged, unless patience picks an epoch. */
  SettingKey<Number> AVERAGE_WEIGHTS = new SettingKey<>("average-weights");

  /** Repeat bags of rare classes until the classes are even. */
  SettingKey<Boolean> BALANCE = new SettingKey<>("balance");

  /** In fine-tuning, train the head alone, and keep the encoder as it is. */
  SettingKey<Boolean> FREEZE_ENCODER = new SettingKey<>("freeze-encoder");

  /** The choices of {@link #DECAY}. */
  enum Decay {
    CONSTANT,
    COSINE,
    STEP
  }
}
