package org.biomil.networks.bioenet;

import java.util.ArrayList;
import java.util.List;
import org.biomil.data.BadInputException;
import org.biomil.networks.conv.ConvUnit;
import org.biomil.networks.conv.Readout;
import org.biomil.networks.internal.Graphs;
import org.biomil.networks.internal.Setting;
import org.biomil.networks.internal.encoder.ConvEncoder;
import org.biomil.networks.internal.encoder.Encoder;
import org.biomil.networks.internal.encoder.InstanceLayout;
import org.biomil.networks.internal.encoder.OwnParts;
import org.deeplearning4j.nn.conf.ComputationGraphConfiguration.GraphBuilder;
import org.deeplearning4j.nn.conf.layers.DenseLayer;
import org.deeplearning4j.nn.conf.layers.LossLayer;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.deeplearning4j.nn.weights.WeightInit;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.lossfunctions.ILossFunction;

/** The settings of the graph: convolutions with batch norm, a linear last one, global pooling. */
record BioeNetArchitecture(
    @Setting(value = "compact", doc = "the convolutions") Kind network,
    @Setting(
            name = "conv-maps",
            value = "8,8,16,16,16,16",
            min = 1,
            max = 256,
            doc = "compact network: the maps of each convolution")
        List<Integer> maps,
    @Setting(
            name = "conv-widths",
            value = "7",
            min = 1,
            max = 63,
            doc = "compact network: the kernel width of each convolution; the last repeats")
        List<Integer> kernel,
    @Setting(name = "readout", value = "mean", doc = "global pooling over a window")
        Pooling pooling) {
  static final String TRUNK = "trunk";

  /** Pooling stops where it would leave fewer positions than this. */
  private static final int FEWEST_POSITIONS = 6;

  enum Kind {
    COMPACT,
    PAPER,
    AUTHORS
  }

  enum Pooling {
    MEAN,
    MAX
  }

  BioeNetArchitecture {
    if (maps.isEmpty() || kernel.isEmpty()) {
      throw new BadInputException("conv-maps and conv-widths each need at least one number");
    }
  }

  /** A graph from {@code [batch, channels, time]} to a position on the grade scale. */
  ComputationGraph graph(Windowing windowing, OwnParts parts, ILossFunction loss, long seed) {
    int samples = windowing.samples();
    Encoder.Built trunk =
        parts
            .encoderOr(convolutions(samples))
            .build(
                new InstanceLayout(InstanceLayout.Kind.WHOLE, windowing.inputs(), samples, samples),
                pooling == Pooling.MAX ? Readout.max() : Readout.average());
    GraphBuilder builder =
        Graphs.builder(seed).addInputs("signal").addLayer(TRUNK, trunk.layer(), "signal");
    String top = TRUNK;
    if (parts.encoder() != null) {
      top = "estimate";
      DenseLayer.Builder linear =
          new DenseLayer.Builder().nIn(trunk.features()).nOut(1).activation(Activation.IDENTITY);
      builder.addLayer(top, linear.build(), TRUNK);
    }
    LossLayer position = new LossLayer.Builder(loss).activation(Activation.IDENTITY).build();
    ComputationGraph graph =
        new ComputationGraph(
            builder.addLayer("position", position, top).setOutputs("position").build());
    graph.init();
    return graph;
  }

  /** The built-in encoder, whose last convolution is already the estimate. */
  private Encoder convolutions(int samples) {
    List<ConvUnit> units =
        fitted(
            switch (network) {
              case COMPACT -> compact();
              case PAPER -> paper();
              case AUTHORS -> authors();
            },
            samples);
    units.add(ConvUnit.of(1, network == Kind.AUTHORS ? 3 : 1).linear());
    return new ConvEncoder(units, WeightInit.RELU, 1);
  }

  private List<ConvUnit> compact() {
    List<ConvUnit> units = new ArrayList<>();
    for (int u = 0; u < maps.size(); u++) {
      int width = kernel.get(Math.min(u, kernel.size() - 1));
      ConvUnit unit = ConvUnit.of(maps.get(u), width).withBatchNorm();
      units.add(
          u == 0
              ? unit.withStride(2).withAveragePool(4)
              : unit.withAveragePool(u + 1 < maps.size() ? 2 : 1));
    }
    return units;
  }

  private static List<ConvUnit> paper() {
    List<ConvUnit> units =
        new ArrayList<>(List.of(ConvUnit.of(128, 7).withStride(2).withBatchNorm()));
    for (int pool : new int[] {4, 4, 2}) {
      units.add(ConvUnit.of(256, 3).withBatchNorm());
      units.add(ConvUnit.of(64, 3).withBatchNorm());
      units.add(ConvUnit.of(256, 3).withBatchNorm().withSkip(2).withAveragePool(pool));
    }
    return units;
  }

  /** The sizes of the authors' code, whose skips lead from one bottleneck to the next. */
  private static List<ConvUnit> authors() {
    ConvUnit wide = ConvUnit.of(256, 3).withBatchNorm();
    ConvUnit bottleneck = ConvUnit.of(64, 1).withBatchNorm();
    return List.of(
        ConvUnit.of(128, 7).withStride(2).withBatchNorm().withAveragePool(2),
        wide.withStride(2),
        bottleneck,
        wide.withAveragePool(2),
        wide,
        bottleneck.withSkip(3),
        wide.withAveragePool(2),
        wide,
        bottleneck.withSkip(3),
        wide.withAveragePool(2),
        wide,
        wide);
  }

  /** The units with as much of their pooling, from the last back, as a window allows. */
  private static List<ConvUnit> fitted(List<ConvUnit> units, int samples) {
    List<ConvUnit> fitted = new ArrayList<>(units);
    int positions = samples / units.stream().mapToInt(ConvUnit::stride).reduce(1, (a, b) -> a * b);
    for (int u = units.size() - 1; u >= 0; u--) {
      int pool = Math.max(1, Math.min(units.get(u).pool(), positions / FEWEST_POSITIONS));
      fitted.set(u, units.get(u).withAveragePool(pool));
      positions /= pool;
    }
    return fitted;
  }
}
