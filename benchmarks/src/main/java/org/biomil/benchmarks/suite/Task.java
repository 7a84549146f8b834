package org.biomil.benchmarks.suite;

import java.util.List;
import java.util.Map;
import org.biomil.training.Trainer;

/** One protocol of the suite, with its data. */
interface Task {
  /** The key, among a run's figures, of the seconds that one model took to train. */
  String SECONDS = "seconds";

  /** A row of the table, and the keys of the figures in it. */
  record Row(String title, List<String> keys) {}

  /** The rows that this task fills. */
  List<Row> rows();

  /** Trains and tests with the trainer's seed, and gives every figure by name. */
  Map<String, Double> run(Trainer trainer);

  /** The seconds since {@code start}, a value of {@link System#nanoTime}. */
  static double secondsSince(long start) {
    return (System.nanoTime() - start) / 1e9;
  }
}
