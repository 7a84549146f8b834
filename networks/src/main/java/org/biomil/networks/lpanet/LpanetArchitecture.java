package org.biomil.networks.lpanet;

import java.util.ArrayList;
import java.util.List;
import org.biomil.networks.conv.ConvTrunk;
import org.biomil.networks.conv.ConvUnit;
import org.biomil.networks.internal.Graphs;
import org.biomil.networks.internal.head.Concatenation;
import org.biomil.networks.internal.head.EventStateLayer.Branch;
import org.biomil.networks.internal.head.Head;
import org.biomil.networks.internal.head.MeanDifference;
import org.biomil.networks.internal.recurrent.LstmLayer;
import org.biomil.networks.lpanet.CropSettings.Kind;
import org.deeplearning4j.nn.conf.ComputationGraphConfiguration.GraphBuilder;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.deeplearning4j.nn.weights.WeightInit;

/**
 * Builds the graph: a convolution trunk, a perceptron or an LSTM, and the aggregation.
 *
 * @param recurrent whether an LSTM reads the trunk's output in place of the perceptron
 * @param bagSize the usual number of instances
 */
record LpanetArchitecture(
    LpanetSettings settings, boolean recurrent, LpanetSpec design, Head head, int bagSize) {
  /** The name of the aggregation layer. */
  static final String OUTPUT = "aggregation";

  private static final int BAND_MAPS = 24;

  ComputationGraph build(long seed) {
    GraphBuilder graph = Graphs.builder(seed).addInputs("signal");
    ConvTrunk trunk = trunk(0);
    graph.addLayer("trunk", trunk, "signal");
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
    if (settings.trunk().filterBank()) {
      FilterBank.initialise(trunk, built.getLayer("trunk").getParam("W"), seed);
    }
    return built;
  }

  /** Joins the trunk's {@code features} with the front end's other inputs, as {@code merged}. */
  private List<Branch> addBranches(GraphBuilder graph, int features) {
    int hidden = settings.trunk().hidden();
    int measures = design.frontEnd().measures(design);
    if (design.frontEnd() instanceof BandFrontEnd front) {
      ConvTrunk bands = bandTrunk(front);
      graph.addInputs("bands").addLayer("band-trunk", bands, "bands");
      graph.addVertex("merged", new Concatenation(), "trunk", "band-trunk");
      return List.of(
          new Branch(0, features, List.of(hidden)),
          new Branch(features, features + bands.features(), List.of(hidden)));
    } else if (design.frontEnd() instanceof BeatFrontEnd) {
      graph.addInputs("shapes", "measures").addLayer("shape-trunk", trunk(1), "shapes");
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

  /** The trunk for waveform input {@code view}. */
  private ConvTrunk trunk(int view) {
    CropGeometry cutter = design.cutter();
    List<ConvUnit> units = new ArrayList<>(settings.trunk().units());
    boolean transformed = cutter.kind() == Kind.FEATURES;
    if (transformed) {
      addCropUnit(units);
    }
    int channels = design.frontEnd().channels(design).get(view);
    ConvTrunk.Builder builder =
        ConvTrunk.builder(channels, units).firstLayer().weightInit(WeightInit.XAVIER);
    if (!transformed && !recurrent) {
      builder.crops(cutter.crops(), settings.trunk().readout().readout);
    }
    return builder.build();
  }

  /** Frames of band energies to the instances of the waveform's trunk. */
  private ConvTrunk bandTrunk(BandFrontEnd front) {
    int frames = design.cutter().stride() / front.bands().hop();
    List<ConvUnit> units =
        new ArrayList<>(
            List.of(ConvUnit.of(BAND_MAPS, 1).withMaxPool(frames), ConvUnit.of(BAND_MAPS, 3)));
    addCropUnit(units);
    return ConvTrunk.builder(front.measures(design), units)
        .firstLayer()
        .weightInit(WeightInit.XAVIER)
        .build();
  }

  /** A dense layer over each crop of several positions, as in Fig. 3, is this convolution. */
  private void addCropUnit(List<ConvUnit> units) {
    CropGeometry cutter = design.cutter();
    if (cutter.width() > cutter.stride()) {
      units.add(ConvUnit.of(settings.trunk().hidden(), cutter.width() / cutter.stride()).valid());
    }
  }
}
