package org.biomil.benchmarks.bioenet;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.biomil.inference.Model;
import org.biomil.networks.internal.Graphs;
import org.biomil.networks.internal.Optimizer;
import org.biomil.networks.internal.Schedule;
import org.biomil.networks.internal.Trainable;
import org.biomil.training.Evaluation;
import org.biomil.training.internal.Fitting;
import org.biomil.training.internal.Listeners;
import org.biomil.training.internal.Recipe;
import org.biomil.training.internal.Run;
import org.biomil.training.internal.descent.LocalDescent;
import org.deeplearning4j.nn.graph.ComputationGraph;

/**
 * Trains and tests recipes on one task. Recipes that differ only in what follows gradient descent,
 * such as quantile matching, share their weights.
 */
final class BioeNetRuns {
  static final String MATCHING = "match-quantiles";

  private final Experiment.Task task;
  private final long seed;
  private final Map<Map<String, String>, float[]> weights = new HashMap<>();

  BioeNetRuns(Experiment.Task task, long seed) {
    this.task = task;
    this.seed = seed;
  }

  /** The metrics of {@code recipe} on the test data. */
  Map<String, Double> metrics(Recipe recipe) {
    try (Model model =
        Fitting.fit(recipe.withSeed(seed), task.training(), Listeners.none(), Once::new)) {
      return Evaluation.of(model, task.test()).metrics();
    }
  }

  private final class Once implements Optimizer {
    private final Run run;

    Once(Run run) {
      this.run = run;
    }

    @Override
    public void train(Trainable network, Schedule schedule) {
      descend(network, schedule, Map.of());
    }

    @Override
    public void trainAnother(Trainable network, Schedule schedule) {
      descend(network, schedule, Map.of("loss", "l1"));
    }

    private void descend(Trainable network, Schedule schedule, Map<String, String> changes) {
      Map<String, String> settings = new TreeMap<>(run.description().provenance().settings());
      settings.keySet().removeAll(List.of(MATCHING, "shrink", "fall-back"));
      settings.putAll(changes);
      ComputationGraph graph = network.graphs().get(0);
      if (!weights.containsKey(settings)) {
        new LocalDescent(run, null).train(network, schedule);
      }
      Graphs.setParameters(
          graph, weights.computeIfAbsent(settings, unused -> Graphs.parameters(graph)));
    }
  }
}
