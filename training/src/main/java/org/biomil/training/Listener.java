package org.biomil.training;

import java.util.Map;
import java.util.function.Predicate;

/**
 * Hears how long work is going, and may end it. Calls come one at a time, though from any thread.
 */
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

  /**
   * Whether to end {@code stage} here. Asked after each {@link #step} that reports an epoch of a
   * neural network or a trial of a search. Each member of an ensemble is a stage of its own, and
   * they take their epochs in turn. A model whose training ends so is calibrated as any other.
   */
  default boolean shouldStop(String stage, int done, Map<String, Double> values) {
    return false;
  }

  /** A listener that ends a stage at the first step whose figures meet {@code condition}. */
  static Listener stopWhen(Predicate<Map<String, Double>> condition) {
    return new Listener() {
      @Override
      public void step(String stage, int done, int total, Map<String, Double> values) {}

      @Override
      public boolean shouldStop(String stage, int done, Map<String, Double> values) {
        return condition.test(values);
      }
    };
  }
}
