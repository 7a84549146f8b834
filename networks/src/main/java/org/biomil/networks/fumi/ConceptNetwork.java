package org.biomil.networks.fumi;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.biomil.data.Bag;
import org.biomil.networks.internal.Network;
import org.biomil.networks.internal.Scores;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.baseline.Baselines;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.statistics.LogSpace;
import org.deeplearning4j.nn.graph.ComputationGraph;

/** Classifies bags of feature vectors: a bag has the odds of its likeliest instance. */
final class ConceptNetwork implements Network {
  private final ComputationGraph graph;
  private final Target.Classes classes;

  /** Everything is in the graph. */
  record State() {}

  ConceptNetwork(ComputationGraph graph, Target.Classes classes) {
    this.graph = graph;
    this.classes = classes;
    int findings = classes.findings().size();
    Unpacker.require(
        Baselines.scorer(graph, ConceptLayer.Concepts.class).concepts().size() == findings,
        findings + " dictionaries");
  }

  @Override
  public List<Scores> score(List<Bag> bags) {
    List<double[][]> rows = bags.stream().map(bag -> bag.features().rows()).toList();
    return Baselines.run(graph, rows).stream().map(outputs -> scores(outputs[0])).toList();
  }

  private Scores scores(double[][] logOdds) {
    double[] highest = logOdds[0].clone();
    for (double[] row : logOdds) {
      Arrays.setAll(highest, f -> Math.max(highest[f], row[f]));
    }
    double[][] local = Arrays.stream(logOdds).map(this::probabilities).toArray(double[][]::new);
    return Scores.of(probabilities(highest), Scores.Instances.of(local));
  }

  private double[] probabilities(double[] logOdds) {
    if (classes.multiLabel()) {
      return Arrays.stream(logOdds).map(LogSpace::sigmoid).toArray();
    }
    return LogSpace.softmax(
        DoubleStream.concat(DoubleStream.of(0), Arrays.stream(logOdds)).toArray());
  }

  @Override
  public List<ComputationGraph> graphs() {
    return List.of(graph);
  }

  @Override
  public Record state() {
    return new State();
  }
}
