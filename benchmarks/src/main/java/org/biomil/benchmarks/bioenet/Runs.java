package org.biomil.benchmarks.bioenet;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.biomil.inference.Model;
import org.biomil.networks.internal.Graphs;
import org.biomil.networks.internal.Optimizer;
import org.biomil.networks.internal.Progress;
import org.biomil.training.Evaluation;
import org.biomil.training.internal.Fitting;
import org.biomil.training.internal.Recipe;
import org.biomil.training.internal.Run;
import org.biomil.training.internal.descent.LocalDescent;
import org.deeplearning4j.nn.graph.ComputationGraph;

/**
 * Trains and tests recipes on one task. Quantile matching follows gradient descent and does not
 * change it, so recipes that differ in nothing else share their weights.
 */
final class Runs {
  static final String MATCHING = "match-quantiles";

  private final Experiment.Task task;
  private final long seed;
  private final Map<Map<String, String>, List<float[]>> weights = new HashMap<>();

  Runs(Experiment.Task task, long seed) {
    this.task = task;
    this.seed = seed;
  }

  /** The metrics of {@code recipe} on the test data. */
  Map<String, Double> metrics(Recipe recipe) {
    Map<String, String> descent = new TreeMap<>(recipe.settings());
    descent.remove(MATCHING);
    try (Model model =
        Fitting.fit(
            recipe.withSeed(seed), task.training(), Progress.NONE, run -> once(descent, run))) {
      return Evaluation.of(model, task.test()).metrics();
    }
  }

  private Optimizer once(Map<String, String> descent, Run run) {
    return (network, schedule) -> {
      List<ComputationGraph> graphs = network.graphs();
      List<float[]> trained =
          weights.computeIfAbsent(
              descent,
              unused -> {
                new LocalDescent(run, null).train(network, schedule);
                return graphs.stream().map(Graphs::parameters).toList();
              });
      for (int g = 0; g < graphs.size(); g++) {
        Graphs.setParameters(graphs.get(g), trained.get(g));
      }
    };
  }
}
