package org.biomil.networks.mil;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.biomil.aggregation.AggregationLayer;
import org.biomil.aggregation.AggregationLayer.Level;
import org.biomil.aggregation.internal.layer.FormulaLayer;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.networks.conv.Readout;
import org.biomil.networks.internal.AbstractFamily;
import org.biomil.networks.internal.Graphs;
import org.biomil.networks.internal.Job;
import org.biomil.networks.internal.Network;
import org.biomil.networks.internal.Stored;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.encoder.Encoder;
import org.biomil.networks.internal.encoder.InstanceLayout;
import org.biomil.networks.internal.encoder.OwnEncoder;
import org.biomil.networks.internal.encoder.OwnParts;
import org.biomil.networks.internal.head.Head;
import org.biomil.networks.internal.statistics.FeatureTransform;
import org.biomil.networks.internal.transfer.FineTunable;
import org.biomil.networks.internal.transfer.HeadTransfer;
import org.deeplearning4j.nn.conf.WorkspaceMode;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.deeplearning4j.nn.graph.ComputationGraph;

/** A perceptron applied to each feature vector of a bag, followed by an aggregation rule. */
public final class MilFamily extends AbstractFamily<MilSettings>
    implements FineTunable<MilSettings> {
  /**
   * The maximum, spelt so that a user who names any rule, {@code max} included, gets that rule
   * alone.
   */
  private static final String DEFAULT_RULE = "top-k:k=1";

  /** Past this the kernel's random weights would make the model file large. */
  private static final int MOST_KERNEL_FEATURES = 2048;

  /** For the service loader. */
  public MilFamily() {
    super(
        "mil",
        "neural network for bags of feature vectors, with any aggregation rule",
        MilSettings.class);
  }

  @Override
  public Map<String, Map<String, String>> presets() {
    return Map.of(
        DEFAULT_PRESET,
        Map.of(
            "aggregation",
            DEFAULT_RULE,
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
            "25",
            "learning-rate",
            "0.002"));
  }

  @Override
  public Map<String, String> defaultsFor(MilSettings settings, List<Bag> bags) {
    if (!settings.head().aggregation().equals(DEFAULT_RULE)
        || settings.head().recurrence() != AggregationLayer.Recurrence.NONE) {
      return Map.of("level", "scores");
    }
    boolean few =
        settings.level() == MilSettings.Pooled.EMBEDDINGS
            && bags.size() <= KernelRidge.MAX_BAGS
            && bags.get(0).features().width() <= MOST_KERNEL_FEATURES;
    return few ? Map.of("kernel-share", "0.5") : Map.of();
  }

  /** The user's encoder takes the place of the hidden layers, and no kernel shares its result. */
  @Override
  public Map<String, String> defaultsWith(OwnParts parts) {
    return parts.encoder() == null ? Map.of() : Map.of("hidden", "", "kernel-share", "0");
  }

  @Override
  public Map<String, String> searchSpace() {
    return Map.of(
        "aggregation",
            "choice(" + DEFAULT_RULE + " | max | mean | log-sum-exp | noisy-or | gated-attention)",
        "hidden", "choice(32 | 128 | 128,64)",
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
    requireFewForKernel(job);
    int features = job.bags().get(0).features().width();
    if (features > FormulaLayer.MAX_CHANNELS) {
      throw new BadInputException(
          "mil takes at most " + FormulaLayer.MAX_CHANNELS + " features, found " + features);
    }
    Head head = new Head((Target.Classes) job.target(), settings.head());
    List<Bag> seen =
        job.splits().stream()
            .flatMapToInt(split -> Arrays.stream(split.training()))
            .distinct()
            .sorted()
            .mapToObj(job.bags()::get)
            .toList();
    FeatureTransform transform = FeatureTransform.fit(seen, settings.features());
    OwnEncoder own = job.parts().encoder();
    Encoder.Built encoder =
        own == null
            ? null
            : own.build(InstanceLayout.vectors(transform.outputs()), Readout.flatten());
    AggregationLayer.LayerBuilder layer =
        (encoder == null
                ? head.layer(transform.outputs()).firstLayer()
                : head.layer(encoder.features()))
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
      long seed = job.seed() + ((long) member << 40);
      graphs.add(
          encoder == null
              ? graph(MilNetwork.LAYER, layer.build(), seed)
              : encodedGraph(encoder.layer().clone(), layer.build(), seed));
    }
    Packer packer = new Packer();
    transform.pack(packer);
    return train(job, new MilNetwork.State(settings, packer.toArray()), graphs);
  }

  private static void requireFewForKernel(Job<MilSettings> job) {
    if (job.settings().kernelShare() > 0 && job.bags().size() > KernelRidge.MAX_BAGS) {
      throw new BadInputException(
          "kernel-share: expected at most "
              + KernelRidge.MAX_BAGS
              + " bags, found "
              + job.bags().size()
              + "; set it to 0");
    }
  }

  /** Trains the members' {@code graphs}, and fits a kernel for each if the settings ask for one. */
  private static Network train(
      Job<MilSettings> job, MilNetwork.State state, List<ComputationGraph> graphs) {
    MilSettings settings = job.settings();
    Target.Classes classes = (Target.Classes) job.target();
    MilNetwork network = new MilNetwork(state, classes, graphs);
    try {
      job.optimizer().train(network, settings.schedule());
      for (int member = 0; settings.kernelShare() > 0 && member < job.splits().size(); member++) {
        List<Bag> bags =
            Arrays.stream(job.splits().get(member).training()).mapToObj(job.bags()::get).toList();
        KernelLayer kernel =
            new KernelLayer(network.features(), bags.size(), classes.names().size());
        graphs.add(graph(MilNetwork.KERNEL, kernel, job.seed() + ((long) member << 40)));
        network.fitKernel(graphs.get(graphs.size() - 1), bags);
      }
    } catch (RuntimeException e) {
      graphs.forEach(Graphs::free);
      throw e;
    }
    return new MilNetwork(state, classes, graphs);
  }

  @Override
  public Set<String> adjustable() {
    return Set.of("dropout", "feature-dropout", "noise", "kernel-share", "prioritised");
  }

  @Override
  public Map<String, String> fineTuningDefaults(MilSettings settings, List<Bag> bags) {
    return bags.size() > KernelRidge.MAX_BAGS ? Map.of("kernel-share", "0") : Map.of();
  }

  @Override
  public Network fineTune(Job<MilSettings> job, Network first) {
    MilSettings settings = job.settings();
    requireFewForKernel(job);
    MilNetwork trained = (MilNetwork) first;
    HeadTransfer transfer =
        new HeadTransfer(
            trained.head(),
            new Head((Target.Classes) job.target(), settings.head()),
            settings.dropout());
    List<ComputationGraph> graphs = new ArrayList<>();
    for (int member = 0; member < job.splits().size(); member++) {
      graphs.add(
          transfer.copy(
              trained.graphs().get(member % trained.members()),
              job.seed() + ((long) member << 40)));
    }
    return train(job, new MilNetwork.State(settings, trained.state().transform()), graphs);
  }

  @Override
  public Network restore(Stored stored) {
    return new MilNetwork(
        stored.state(MilNetwork.State.class), (Target.Classes) stored.target(), stored.graphs());
  }

  private static ComputationGraph encodedGraph(Layer encoder, Layer head, long seed) {
    ComputationGraph graph =
        new ComputationGraph(
            Graphs.builder(seed)
                .addInputs("features")
                .addLayer("encoder", encoder, "features")
                .addLayer(MilNetwork.LAYER, head, "encoder")
                .setOutputs(MilNetwork.LAYER)
                .build());
    graph.init();
    return graph;
  }

  /** The one layer allocates nothing in DL4J's workspaces, so opening them would only cost time. */
  private static ComputationGraph graph(String name, Layer layer, long seed) {
    var configuration =
        Graphs.builder(seed)
            .addInputs("features")
            .addLayer(name, layer, "features")
            .setOutputs(name)
            .build();
    configuration.setTrainingWorkspaceMode(WorkspaceMode.NONE);
    configuration.setInferenceWorkspaceMode(WorkspaceMode.NONE);
    ComputationGraph graph = new ComputationGraph(configuration);
    graph.init();
    return graph;
  }
}
