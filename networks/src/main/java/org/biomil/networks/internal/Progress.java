package org.biomil.networks.internal;

import java.util.Map;

/** Is called after each epoch or iteration. The reported values also become the learning curves. */
public interface Progress {
  /** Ignores everything. */
  Progress NONE = (stage, done, total, values) -> {};

  /**
   * Reports a finished step.
   *
   * @param stage what is being fitted, such as {@code training} or {@code member 2}
   * @param total the most steps that this stage may take
   * @param values figures of this step by name, such as {@code loss}
   */
  void step(String stage, int done, int total, Map<String, Double> values);
}
