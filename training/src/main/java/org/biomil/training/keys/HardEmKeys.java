package org.biomil.training.keys;

/** The settings that {@code bif} and {@code fib} share. */
public interface HardEmKeys extends BayesKeys {
  /** Most rounds of hard EM. */
  SettingKey<Integer> ITERATIONS = new SettingKey<>("iterations");

  /** Sum over the instance labels, or take the likeliest. */
  SettingKey<Inference> INFERENCE = new SettingKey<>("inference");

  /** Most training instances that a kernel density or a neighbour search keeps. */
  SettingKey<Integer> REFERENCES = new SettingKey<>("references");

  /** The choices of {@link #INFERENCE}. */
  enum Inference {
    POSTERIOR,
    MAP
  }
}
