package org.biomil.networks.lpanet;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.internal.labels.Labels;
import org.biomil.data.internal.quality.SignalProfile;
import org.biomil.networks.internal.Concentration;
import org.biomil.networks.internal.Job;
import org.biomil.networks.internal.Network;
import org.biomil.networks.internal.Scores;
import org.biomil.networks.internal.Settings;
import org.biomil.networks.internal.Stored;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.Trainable;
import org.biomil.networks.internal.encoder.Encoder;
import org.biomil.networks.internal.head.EventStateLayer;
import org.biomil.networks.internal.head.Head;
import org.biomil.networks.internal.onnx.Exportable;
import org.biomil.networks.internal.onnx.OnnxGraph;
import org.biomil.networks.internal.onnx.SignalInput;
import org.biomil.networks.internal.transfer.Embedder;
import org.biomil.networks.internal.transfer.EnsembleEncoder;
import org.biomil.networks.internal.transfer.HeadTransfer;
import org.deeplearning4j.nn.graph.ComputationGraph;

/** The network of all three families. */
record LpanetNetwork(LpanetSpec state, Head head, Members members)
    implements Trainable, Embedder, Exportable.OfSignals {
  LpanetNetwork(LpanetSpec state, Head head, List<ComputationGraph> graphs) {
    this(state, head, Members.of(state, graphs));
  }

  /**
   * Trains one graph for each split of {@code job}.
   *
   * @param recurrent see {@link LpanetArchitecture}
   */
  static LpanetNetwork fit(Job<?> job, LpanetSettings settings, boolean recurrent) {
    SignalStatistics survey = new SignalStatistics(job.bags());
    Encoder encoder = LpanetArchitecture.encoder(settings, job.parts());
    LpanetSpec design = SpecPlanner.of(settings, encoder, survey);
    Head head = head(job.target(), design);
    float[][] example = design.prepare(job.bags().get(0));
    int bagSize = design.forPrediction(example, 0).crops().size();
    LpanetArchitecture architecture =
        new LpanetArchitecture(settings, encoder, recurrent, design, head, bagSize);
    List<ComputationGraph> graphs =
        IntStream.range(0, job.splits().size())
            .mapToObj(m -> architecture.build(job.seed() * 64 + m))
            .toList();
    return new LpanetNetwork(design, head, graphs).trained(job, settings, true);
  }

  /** Trains a copy of one of this network's graphs for each split of {@code job}. */
  LpanetNetwork fineTuned(Job<?> job, LpanetSettings settings) {
    LpanetSpec design =
        SpecPlanner.forFineTuning(state, settings, new SignalStatistics(job.bags()));
    HeadTransfer transfer =
        new HeadTransfer(head, head(job.target(), design), settings.trunk().dropout());
    List<ComputationGraph> copies =
        IntStream.range(0, job.splits().size())
            .mapToObj(m -> transfer.copy(graphs().get(m % graphs().size()), job.seed() * 64 + m))
            .toList();
    // A few new bags say less about the same classes' pooling than the first model's data did.
    return new LpanetNetwork(design, transfer.to(), copies)
        .trained(job, settings, !transfer.keepsClasses());
  }

  /** The settings of the three families that fine-tuning may change. */
  static Set<String> adjustable() {
    Set<String> names = new HashSet<>(Settings.defaults(AugmentationSettings.class).keySet());
    // The front end of beats turns a lead upright if it was trained with either polarity.
    names.remove("polarity");
    names.addAll(List.of("dropout", "timing-dropout", "prioritised"));
    return names;
  }

  private LpanetNetwork trained(Job<?> job, LpanetSettings settings, boolean fitPooling) {
    try {
      job.optimizer().train(this, settings.schedule());
      if (fitPooling && state.head().eventState()) {
        PoolingFit.apply(this, job, Labels.number(settings.frontEnd().mix()));
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
    return this;
  }

  static LpanetNetwork restore(Stored stored) {
    LpanetSpec design = stored.state(LpanetSpec.class);
    int inputs =
        design.frontEnd().channels(design).size() + Math.min(1, design.frontEnd().measures(design));
    for (ComputationGraph graph : stored.graphs()) {
      if (graph.getNumInputArrays() != inputs
          || design.head().eventState()
              != graph.getLayer(LpanetArchitecture.OUTPUT).conf().getLayer()
                  instanceof EventStateLayer) {
        throw new BadInputException("expected graphs that suit the model's state");
      }
    }
    return new LpanetNetwork(design, head(stored.target(), design), stored.graphs());
  }

  @Override
  public List<Scores> score(List<Bag> bags) {
    return new WindowScorer(state, ensemble()).score(bags);
  }

  @Override
  public int embeddingWidth() {
    return EnsembleEncoder.width(graphs());
  }

  @Override
  public void embed(List<Bag> bags, Consumer<float[]> embeddings) {
    try (EnsembleEncoder encoder = new EnsembleEncoder(graphs())) {
      new WindowEmbedder(state, encoder, embeddings).embed(bags, ensemble());
    }
  }

  @Override
  public Map<String, Concentration> concentrations() {
    if (!state.head().eventState()) {
      return Map.of();
    }
    float[] shares =
        Heap.copy(
            graphs().get(0).getLayer(LpanetArchitecture.OUTPUT).getParam(EventStateLayer.SHARE));
    List<String> names = head.target().names();
    Map<String, Concentration> found = new LinkedHashMap<>();
    for (int f = 0; f < shares.length; f++) {
      found.put(
          names.get(names.size() - shares.length + f),
          new Concentration(shares[f] > EventStateLayer.STATE_SHARE, shares[f]));
    }
    return found;
  }

  @Override
  public SignalProfile profile(List<String> units) {
    return state.profile(units);
  }

  @Override
  public Outputs export(OnnxGraph onnx) {
    return new LpanetExport(state, head, graphs(), odds()).export(onnx);
  }

  @Override
  public Timeline export(SignalInput input) {
    return new LpanetExport(state, head, graphs(), odds()).export(input);
  }

  @Override
  public Batches batches(List<Bag> bags) {
    return new LpanetBatches(state, head, bags);
  }

  @Override
  public Network member(int index) {
    return new LpanetNetwork(state, head, members.only(index));
  }

  @Override
  public List<ComputationGraph> graphs() {
    return members.graphs();
  }

  private Ensemble ensemble() {
    return new Ensemble(members, head, odds());
  }

  private FindingOdds odds() {
    return new FindingOdds(head.target(), concentrations());
  }

  private static Head head(Target target, LpanetSpec design) {
    if (target instanceof Target.Classes classes) {
      return new Head(classes, design.head());
    }
    throw new BadInputException("expected a model of classes, found " + target);
  }
}
