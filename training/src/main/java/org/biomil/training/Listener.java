package org.biomil.training;

import java.util.Map;

/** Hears how long work is going. Calls come one at a time, though from any thread. */
@FunctionalInterface
public interface Listener {
  /**
   * Reports a finished epoch, iteration, fold or trial.
   *
   * @param stage what is under way, such as {@code training}; stages may overlap
   * @param total the most steps that this stage may take
   * @param values this step's figures by name, such as {@code loss}
   */
  void step(String stage, int done, int total, Map<String, Double> values);
}
