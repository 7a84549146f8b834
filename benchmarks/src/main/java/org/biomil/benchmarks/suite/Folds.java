package org.biomil.benchmarks.suite;

import java.util.LinkedHashMap;
import java.util.Map;
import org.biomil.data.Dataset;
import org.biomil.training.Comparison;
import org.biomil.training.CrossValidation;
import org.biomil.training.Trainer;

/**
 * One cross-validation by subject, on folds drawn with the trainer's seed.
 *
 * @param seconds the time of one fold's fit and predictions, were it to have all the threads
 */
record Folds(Comparison.Result result, double seconds) {
  static Folds run(Trainer trainer, Dataset data, int count) {
    long start = System.nanoTime();
    Comparison comparison =
        CrossValidation.folds(count).seed(trainer.seed()).compare(data, trainer);
    return new Folds(comparison.results().get(0), Task.secondsSince(start) / count);
  }

  /** The figures over all out-of-fold predictions, and the time. */
  Map<String, Double> figures() {
    Map<String, Double> figures = new LinkedHashMap<>(result.metrics());
    figures.put(Task.SECONDS, seconds);
    return figures;
  }
}
