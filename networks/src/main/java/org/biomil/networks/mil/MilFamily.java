package org.biomil.networks.mil;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.biomil.aggregation.AggregationLayer;
import org.biomil.aggregation.AggregationLayer.Level;
import org.biomil.data.Bag;
import org.biomil.networks.head.Head;
import org.biomil.networks.internal.Family;
import org.biomil.networks.internal.Graphs;
import org.biomil.networks.internal.Job;
import org.biomil.networks.internal.Network;
import org.biomil.networks.internal.Stored;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.statistics.FeatureTransform;
import org.deeplearning4j.nn.conf.WorkspaceMode;
import org.deeplearning4j.nn.graph.ComputationGraph;

/** A perceptron applied to each feature vector of a bag, followed by an aggregation rule. */
public final class MilFamily implements Family<MilSettings> {
  @Override
  public String name() {
    return "mil";
  }

  @Override
  public String summary() {
    return "neural network for bags of feature vectors, with any aggregation rule";
  }

  @Override
  public Class<MilSettings> settingsType() {
    return MilSettings.class;
  }

  @Override
  public Map<String, Map<String, String>> presets() {
    return Map.of(
        DEFAULT_PRESET,
        Map.of(
            "log",
            "none",
            "validation",
            "0",
            "threshold",
            "0.5",
            "batch-size",
            "16",
            "decay",
            "cosine",
            "epochs",
            "20",
            "learning-rate",
            "0.003"));
  }

  @Override
  public Map<String, String> searchSpace() {
    return Map.of(
        "aggregation", "choice(max | mean | top-k | log-sum-exp | noisy-or | gated-attention)",
        "level", "choice(scores | embeddings)",
        "hidden", "choice(32 | 128 | 256,128)",
        "dropout", "uniform(0, 0.6)",
        "feature-dropout", "uniform(0, 0.5)",
        "learning-rate", "log(0.0003, 0.02)",
        "epochs", "int(10, 60)");
  }

  @Override
  public boolean buildsEnsembles() {
    return true;
  }

  @Override
  public Network fit(Job<MilSettings> job) {
    MilSettings settings = job.settings();
    Head head = new Head((Target.Classes) job.target(), settings.head());
    List<Bag> seen =
        job.splits().stream()
            .flatMapToInt(split -> Arrays.stream(split.training()))
            .distinct()
            .sorted()
            .mapToObj(job.bags()::get)
            .toList();
    FeatureTransform transform = FeatureTransform.fit(seen, settings.features());
    AggregationLayer.LayerBuilder layer =
        head.layer(transform.outputs())
            .firstLayer()
            .hidden(settings.hidden().stream().mapToInt(Integer::intValue).toArray())
            .dropout(settings.dropout())
            .level(settings.level() == MilSettings.Pooled.SCORES ? Level.SCORES : Level.EMBEDDINGS)
            .bagSize(
                seen.stream()
                    .mapToInt(bag -> bag.features().rows().length)
                    .average()
                    .orElseThrow());
    List<ComputationGraph> graphs = new ArrayList<>();
    for (int member = 0; member < job.splits().size(); member++) {
      graphs.add(graph(layer.build(), job.seed() + ((long) member << 40)));
    }
    Packer packer = new Packer();
    transform.pack(packer);
    MilNetwork network =
        new MilNetwork(new MilNetwork.State(settings, packer.toArray()), head.target(), graphs);
    try {
      job.optimizer().train(network, settings.schedule());
    } catch (RuntimeException e) {
      network.close();
      throw e;
    }
    return network;
  }

  @Override
  public Network restore(Stored stored) {
    return new MilNetwork(
        stored.state(MilNetwork.State.class), (Target.Classes) stored.target(), stored.graphs());
  }

  /** The one layer allocates nothing in DL4J's workspaces, so opening them would only cost time. */
  private static ComputationGraph graph(AggregationLayer layer, long seed) {
    var configuration =
        Graphs.builder(seed)
            .addInputs("features")
            .addLayer(MilNetwork.LAYER, layer, "features")
            .setOutputs(MilNetwork.LAYER)
            .build();
    configuration.setTrainingWorkspaceMode(WorkspaceMode.NONE);
    configuration.setInferenceWorkspaceMode(WorkspaceMode.NONE);
    ComputationGraph graph = new ComputationGraph(configuration);
    graph.init();
    return graph;
  }
}
