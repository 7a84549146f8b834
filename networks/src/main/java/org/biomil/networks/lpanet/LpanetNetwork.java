package org.biomil.networks.lpanet;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.internal.beats.Waves;
import org.biomil.data.internal.crops.Level;
import org.biomil.data.internal.preprocessing.Preprocessing;
import org.biomil.data.internal.quality.SignalProfile;
import org.biomil.networks.conv.ConvTrunk;
import org.biomil.networks.internal.Job;
import org.biomil.networks.internal.Network;
import org.biomil.networks.internal.Scores;
import org.biomil.networks.internal.Stored;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.Trainable;
import org.biomil.networks.internal.head.Head;
import org.biomil.networks.internal.onnx.Exportable;
import org.biomil.networks.internal.onnx.OnnxGraph;
import org.deeplearning4j.nn.graph.ComputationGraph;

/** The network of all three families. */
record LpanetNetwork(Design state, Head head, List<ComputationGraph> graphs)
    implements Trainable, Exportable {
  /**
   * Trains one graph for each split of {@code job}.
   *
   * @param recurrent see {@link Architecture}
   */
  static LpanetNetwork fit(Job<?> job, LpanetSettings settings, boolean recurrent) {
    Survey survey = new Survey(job.bags());
    Design design = design(settings, survey);
    Head head = head(job.target(), design);
    Bag first = job.bags().get(0);
    float[][] example = design.scale(design.filtering().apply(first.segment()));
    int bagSize = design.forPrediction(example, 0).crops().size();
    Architecture architecture = new Architecture(settings, recurrent, design, head, bagSize);
    LpanetNetwork network =
        new LpanetNetwork(
            design,
            head,
            IntStream.range(0, job.splits().size())
                .mapToObj(m -> architecture.build(job.seed() * 64 + m))
                .toList());
    try {
      job.optimizer().train(network, settings.schedule());
    } catch (RuntimeException e) {
      network.close();
      throw e;
    }
    return network;
  }

  static LpanetNetwork restore(Stored stored) {
    Design design = stored.state(Design.class);
    return new LpanetNetwork(design, head(stored.target(), design), stored.graphs());
  }

  @Override
  public List<Scores> score(List<Bag> bags) {
    return new Scoring(state, new Ensemble(graphs, head, state.cutter().least())).score(bags);
  }

  @Override
  public SignalProfile profile(List<String> units) {
    return state.profile(units);
  }

  @Override
  public Outputs export(OnnxGraph onnx) {
    return new LpanetExport(state, head, graphs).export(onnx);
  }

  @Override
  public Batches batches(List<Bag> bags) {
    return new LpanetBatches(state, head, bags);
  }

  @Override
  public Network member(int index) {
    return new LpanetNetwork(state, head, List.of(graphs.get(index)));
  }

  private static Head head(Target target, Design design) {
    if (target instanceof Target.Classes classes) {
      return new Head(classes, design.head());
    }
    throw new BadInputException("expected a model of classes, found " + target);
  }

  private static Design design(LpanetSettings settings, Survey survey) {
    SignalSettings signal = settings.signal();
    double rate = survey.rate(signal);
    Preprocessing steps =
        Preprocessing.at(rate)
            .withBand(signal.lowCut(), signal.highCut())
            .withNormalization(signal.normalization());
    int channels = survey.channels().size();
    if (settings.crop().lead() > channels) {
      throw new BadInputException(
          "setting lead: expected a channel from 1 to "
              + channels
              + ", found "
              + settings.crop().lead());
    }
    if (signal.testOffsets() > 1 && signal.offset() == 0) {
      throw new BadInputException("test-offsets needs an offset above 0 to spread them over");
    }
    int padded = (int) Math.round(signal.padSeconds() * rate);
    int window = Math.max(padded, survey.longest(rate));
    int replication = (int) Math.min(window, Math.round(signal.replication() * rate));
    ConvTrunk trunk = ConvTrunk.builder(channels, settings.trunk().units()).build();
    return new Design(
        steps,
        signal.standardize()
            ? Arrays.stream(survey.levels(steps)).map(LpanetNetwork::pooled).toList()
            : Collections.nCopies(channels, new Level(0, 1)),
        window,
        replication,
        padded,
        (int) Math.min(window, Math.round(signal.offset() * rate)),
        signal.testOffsets(),
        Cutter.of(settings.crop(), trunk, window + replication, rate),
        settings.head(),
        settings.augmentation(),
        settings.crop().timingDropout());
  }

  /** The median of the bags' means, and their median deviation from it. */
  private static Level pooled(Level[] bags) {
    double mean = Waves.median(Arrays.stream(bags).mapToDouble(Level::mean).toArray());
    double deviation =
        Waves.median(
            Arrays.stream(bags)
                .mapToDouble(bag -> Math.hypot(bag.deviation(), bag.mean() - mean))
                .filter(d -> d > 0)
                .toArray());
    return new Level(mean, deviation > 0 ? deviation : 1);
  }
}
