package org.biomil.networks.lpanet;

import java.util.List;
import org.biomil.networks.conv.ConvTrunk;
import org.biomil.networks.conv.ConvUnit;
import org.biomil.networks.conv.Readout;
import org.biomil.networks.internal.Graphs;
import org.biomil.networks.internal.encoder.ConvEncoder;
import org.biomil.networks.internal.encoder.Encoder;
import org.biomil.networks.internal.encoder.InstanceLayout;
import org.biomil.networks.internal.encoder.OwnParts;
import org.biomil.networks.internal.head.Concatenation;
import org.biomil.networks.internal.head.EventStateLayer.Branch;
import org.biomil.networks.internal.head.Head;
import org.biomil.networks.internal.head.MeanDifference;
import org.biomil.networks.internal.recurrent.LstmLayer;
import org.deeplearning4j.nn.conf.ComputationGraphConfiguration.GraphBuilder;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.deeplearning4j.nn.weights.WeightInit;

/**
 * Builds the graph: an encoder of each waveform, a perceptron or an LSTM, and the aggregation.
 *
 * @param recurrent whether an LSTM reads the trunk's output in place of the perceptron
 * @param bagSize the usual number of instances
 */
record LpanetArchitecture(
    LpanetSettings settings,
    Encoder encoder,
    boolean recurrent,
    LpanetSpec design,
    Head head,
    int bagSize) {
  /** The name of the aggregation layer. */
  static final String OUTPUT = "aggregation";

  private static final int BAND_MAPS = 24;

  /** The user's encoder, or else the convolutions that {@code settings} describe. */
  static Encoder encoder(LpanetSettings settings, OwnParts parts) {
    return parts.encoderOr(convolutions(settings, settings.trunk().units()));
  }

  ComputationGraph build(long seed) {
    GraphBuilder graph = Graphs.builder(seed).addInputs("signal");
    Encoder.Built trunk = trunk(0);
    graph.addLayer("trunk", trunk.layer(), "signal");
    int hidden = settings.trunk().hidden();
    List<Branch> branches = addBranches(graph, trunk.features());
    String top = design.frontEnd().measures(design) > 0 ? "merged" : "trunk";
    int features = branches.get(branches.size() - 1).to();
    if (settings.crop().meanDifference()) {
      graph.addLayer("difference", new MeanDifference(features), top);
      features *= 2;
      branches = List.of(new Branch(0, features, branches.get(0).hidden()));
      top = "difference";
    }
    if (recurrent) {
      graph.addLayer("lstm", new LstmLayer(features, hidden), top);
      graph.addLayer(OUTPUT, head.layer(hidden).build(), "lstm");
    } else if (design.head().eventState()) {
      graph.addLayer(OUTPUT, head.eventStateLayer(branches, settings.trunk().dropout()), top);
    } else {
      graph.addLayer(
          OUTPUT,
          head.layer(features)
              .hidden(hidden)
              .dropout(settings.trunk().dropout())
              .bagSize(bagSize)
              .build(),
          top);
    }
    ComputationGraph built = new ComputationGraph(graph.setOutputs(OUTPUT).build());
    built.init();
    if (settings.trunk().initialization() == TrunkSettings.Start.FAN_IN) {
      FanInInitializer start = new FanInInitializer(seed);
      for (var layer : built.getLayers()) {
        if (layer.conf().getLayer() instanceof ConvTrunk each) {
          start.trunk(each, layer);
        }
      }
      start.dense(built.getLayer(OUTPUT));
    }
    if (settings.trunk().filterBank() && trunk.layer() instanceof ConvTrunk first) {
      FilterBank.initialise(first, built.getLayer("trunk").getParam("W"), seed);
    }
    return built;
  }

  /** Joins the trunk's {@code features} with the front end's other inputs, as {@code merged}. */
  private List<Branch> addBranches(GraphBuilder graph, int features) {
    int hidden = settings.trunk().hidden();
    int measures = design.frontEnd().measures(design);
    if (design.frontEnd() instanceof BandFrontEnd front) {
      Encoder.Built bands = bandTrunk(front);
      graph.addInputs("bands").addLayer("band-trunk", bands.layer(), "bands");
      graph.addVertex("merged", new Concatenation(), "trunk", "band-trunk");
      return List.of(
          new Branch(0, features, List.of(hidden)),
          new Branch(features, features + bands.features(), List.of(hidden)));
    } else if (design.frontEnd() instanceof BeatFrontEnd) {
      graph.addInputs("shapes", "measures").addLayer("shape-trunk", trunk(1).layer(), "shapes");
      graph.addVertex("merged", new Concatenation(), "trunk", "measures", "shape-trunk");
      List<Integer> layers = List.of(hidden, hidden);
      return List.of(
          new Branch(0, features + BeatFrontEnd.FIRST_MEASURES, layers),
          new Branch(features + BeatFrontEnd.FIRST_MEASURES, 2 * features + measures, layers));
    } else if (measures > 0) {
      graph.addInputs("measures").addVertex("merged", new Concatenation(), "trunk", "measures");
    }
    return List.of(new Branch(0, features + measures, List.of(hidden)));
  }

  /** The encoder of waveform input {@code view}. */
  private Encoder.Built trunk(int view) {
    CropGeometry cutter = design.cutter();
    int channels = design.frontEnd().channels(design).get(view);
    int decimation = design.frontEnd() instanceof BandFrontEnd front ? front.decimation() : 1;
    InstanceLayout layout =
        recurrent
            ? new InstanceLayout(InstanceLayout.Kind.GRID, channels, cutter.least(), cutter.least())
            : cutter.layout(channels, decimation);
    return encoder.build(layout, settings.trunk().readout().readout);
  }

  /** Frames of band energies to the instances of the waveform's trunk. */
  private Encoder.Built bandTrunk(BandFrontEnd front) {
    InstanceLayout frames = design.cutter().layout(front.measures(design), front.bands().hop());
    List<ConvUnit> units =
        List.of(ConvUnit.of(BAND_MAPS, 1).withMaxPool(frames.stride()), ConvUnit.of(BAND_MAPS, 3));
    return convolutions(settings, units).build(frames, Readout.flatten());
  }

  private static Encoder convolutions(LpanetSettings settings, List<ConvUnit> units) {
    return new ConvEncoder(units, WeightInit.XAVIER, settings.trunk().hidden());
  }
}
