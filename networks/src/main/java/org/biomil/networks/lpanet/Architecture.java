package org.biomil.networks.lpanet;

import java.util.ArrayList;
import java.util.List;
import org.biomil.data.internal.ecg.BeatContext;
import org.biomil.networks.conv.ConvTrunk;
import org.biomil.networks.conv.ConvUnit;
import org.biomil.networks.internal.Graphs;
import org.biomil.networks.internal.head.Concatenation;
import org.biomil.networks.internal.head.Head;
import org.biomil.networks.internal.head.Lstm;
import org.biomil.networks.internal.head.MeanDifference;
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
record Architecture(
    LpanetSettings settings, boolean recurrent, Design design, Head head, int bagSize) {
  /** The name of the aggregation layer. */
  static final String OUTPUT = "aggregation";

  ComputationGraph build(long seed) {
    GraphBuilder graph = Graphs.builder(seed).addInputs("signal");
    ConvTrunk trunk = trunk();
    graph.addLayer("trunk", trunk, "signal");
    int features = trunk.features();
    String top = "trunk";
    int hidden = settings.trunk().hidden();
    if (design.cutter().kind() == Kind.BEATS) {
      graph.addInputs("measures").addVertex("merged", new Concatenation(), top, "measures");
      features += BeatContext.MEASURES;
      top = "merged";
    }
    if (settings.crop().meanDifference()) {
      graph.addLayer("difference", new MeanDifference(features), top);
      features *= 2;
      top = "difference";
    }
    if (recurrent) {
      graph.addLayer("lstm", new Lstm(features, hidden), top);
      graph.addLayer(OUTPUT, head.layer(hidden).build(), "lstm");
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
      FanInStart start = new FanInStart(seed);
      start.trunk(trunk, built.getLayer("trunk"));
      start.dense(built.getLayer(OUTPUT));
    }
    if (settings.trunk().filterBank()) {
      FilterBank.initialise(trunk, built.getLayer("trunk").getParam("W"), seed);
    }
    return built;
  }

  private ConvTrunk trunk() {
    Cutter cutter = design.cutter();
    List<ConvUnit> units = new ArrayList<>(settings.trunk().units());
    boolean transformed = cutter.kind() == Kind.FEATURES;
    if (transformed && cutter.width() > cutter.stride()) {
      // A dense layer over each crop of several positions, as in Fig. 3, is this convolution.
      units.add(ConvUnit.of(settings.trunk().hidden(), cutter.width() / cutter.stride()).valid());
    }
    int channels = design.levels().size() * (cutter.kind() == Kind.BEATS ? BeatContext.VIEWS : 1);
    ConvTrunk.Builder builder =
        ConvTrunk.builder(channels, units).firstLayer().weightInit(WeightInit.XAVIER);
    if (!transformed && !recurrent) {
      builder.crops(cutter.crops(), settings.trunk().readout().readout);
    }
    return builder.build();
  }
}
