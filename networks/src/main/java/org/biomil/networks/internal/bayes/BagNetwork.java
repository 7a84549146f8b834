package org.biomil.networks.internal.bayes;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.biomil.aggregation.AggregationLayer;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.networks.internal.Network;
import org.biomil.networks.internal.Scores;
import org.biomil.networks.internal.Stored;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.baseline.BaselineLayer;
import org.biomil.networks.internal.baseline.Baselines;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.statistics.LogSpace;
import org.biomil.networks.internal.statistics.Moments;
import org.biomil.networks.internal.statistics.ReferencePoints;
import org.deeplearning4j.nn.conf.ComputationGraphConfiguration.GraphBuilder;
import org.deeplearning4j.nn.conf.graph.SubsetVertex;
import org.deeplearning4j.nn.graph.ComputationGraph;

/**
 * A graph around a {@link BagClassifier}. Its first output is the layer's. If there is a second, an
 * aggregation rule pools the layer's logits into it, and that is the bag's result.
 */
public class BagNetwork implements Network {
  private static final int KEPT_SIZES = 100;

  private final ComputationGraph graph;
  private final BagClassifier classifier;
  private final List<String> classes;
  private final State state;

  /**
   * What the graph does not hold.
   *
   * @param bagCounts the number of training bags of each class
   * @param bagSizes a sample of their sizes
   */
  public record State(double confidence, int[] bagCounts, int[] bagSizes) {}

  /** What a network is made of, whether just fitted or read from a file. */
  public record Parts(ComputationGraph graph, Target target, State state) {
    /** The parts in a model file. */
    static Parts of(Stored stored) {
      Unpacker.require(stored.graphs().size() == 1, "one graph");
      return new Parts(stored.graphs().get(0), stored.target(), stored.state(State.class));
    }

    /** Puts {@code classifier} into a layer of the family's own type. */
    static Parts of(
        BagClassifier classifier,
        BaselineLayer layer,
        TrainingBags data,
        Target target,
        DecisionSettings readout) {
      double[] parameters = classifier.pack();
      OutputChannels at = classifier.channels();
      GraphBuilder graph =
          Baselines.builder(
              layer.sized(classifier.transform().inputs(), at.count(), parameters.length));
      if (!readout.aggregation().isEmpty()) {
        graph
            .addVertex("logits", new SubsetVertex(at.local(), at.posterior() - 1), Baselines.LAYER)
            .addLayer("bag", pooling(readout.aggregation(), at.classes()), "logits")
            .setOutputs(Baselines.LAYER, "bag");
      }
      int[] starts = data.starts();
      int[] sizes =
          Arrays.stream(ReferencePoints.thin(data.size(), KEPT_SIZES))
              .map(b -> starts[b + 1] - starts[b])
              .toArray();
      return new Parts(
          Baselines.graph(graph, parameters),
          target,
          new State(readout.confidence(), data.bagCounts(), sizes));
    }

    private static AggregationLayer pooling(String rule, int classes) {
      AggregationLayer layer =
          AggregationLayer.builder(classes)
              .softmax(classes)
              .level(AggregationLayer.Level.LOGITS)
              .rule(rule)
              .build();
      if (layer.initializer().numParams(layer) > 0) {
        throw new BadInputException(
            "aggregation '"
                + rule
                + "' has weights, and this model cannot train them; use the model mil");
      }
      return layer;
    }
  }

  /** Checks that the parts agree. */
  public BagNetwork(Parts parts) {
    graph = parts.graph();
    state = parts.state();
    classifier = Baselines.scorer(graph, BagClassifier.class);
    classes = parts.target() instanceof Target.Classes target ? target.names() : List.of();
    Unpacker.require(
        classes.size() == classifier.channels().classes()
            && classes.size() == state.bagCounts().length,
        classes.size() + " classes");
  }

  /** What the layer runs. */
  protected final BagClassifier classifier() {
    return classifier;
  }

  @Override
  public final List<Scores> score(List<Bag> bags) {
    List<double[][]> rows = bags.stream().map(bag -> bag.features().rows()).toList();
    return Baselines.run(graph, rows).stream().map(this::scores).toList();
  }

  private Scores scores(double[][][] outputs) {
    OutputChannels at = classifier.channels();
    double[][] rows = outputs[0];
    double[][] running = slice(rows, at.running());
    double[] own = running[rows.length - 1];
    double[] affected = Moments.column(rows, at.affected());
    double[] atypicality = Moments.column(rows, at.atypicality());
    Map<String, double[]> local = new LinkedHashMap<>();
    local.put("affected", affected);
    local.put("atypicality", atypicality);
    for (int c = 0; c < classes.size(); c++) {
      local.put("running_" + classes.get(c), Moments.column(running, c));
    }
    double count = Arrays.stream(affected).sum();
    Map<String, Double> measures = new LinkedHashMap<>();
    measures.put("affected_share", count / rows.length);
    measures.put("affected_atypicality", Moments.dot(affected, atypicality) / count);
    measures.put("instances_needed", needed(running, LogSpace.argmax(own)));
    measures.put("log_likelihood", rows[0][at.logLikelihood()]);
    double[] none = new double[0];
    return new Scores(
        outputs.length > 1 ? outputs[1][0] : own,
        new Scores.Instances(slice(rows, at.posterior()), none, none, none, local),
        List.of(),
        List.of(),
        measures);
  }

  private double needed(double[][] running, int winner) {
    return IntStream.range(0, running.length)
        .filter(j -> running[j][winner] >= state.confidence())
        .mapToDouble(j -> j + 1)
        .findFirst()
        .orElse(Double.NaN);
  }

  private double[][] slice(double[][] rows, int from) {
    return Arrays.stream(rows)
        .map(row -> Arrays.copyOfRange(row, from, from + classes.size()))
        .toArray(double[][]::new);
  }

  @Override
  public final List<ComputationGraph> graphs() {
    return List.of(graph);
  }

  @Override
  public final State state() {
    return state;
  }
}
