package org.biomil.networks.bioenet;

import java.util.List;
import org.biomil.data.Bag;
import org.biomil.data.internal.preprocessing.PreparedSignal;
import org.biomil.networks.conv.ConvTrunk;
import org.biomil.networks.conv.Crops;
import org.biomil.networks.conv.Readout;
import org.biomil.networks.internal.Graphs;
import org.deeplearning4j.nn.api.Layer;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.indexing.NDArrayIndex;

/** The maps that enter the last convolution, each averaged over the middle window of a bag. */
final class HiddenMaps {
  private HiddenMaps() {}

  static double[][] of(ComputationGraph graph, Windowing windowing, int least, List<Bag> bags) {
    ComputationGraph hidden = withoutLastUnit(graph.getLayer(BioeNetArchitecture.TRUNK));
    try {
      double[][] maps = new double[bags.size()][];
      for (int b = 0; b < maps.length; b++) {
        PreparedSignal signal = windowing.preprocessing().open(bags.get(b).segment());
        int width = windowing.width(signal.length());
        float[][] window = windowing.scaled(signal.read((signal.length() - width) / 2, width));
        try (WindowBatch batch = WindowBatch.of(List.<float[][]>of(window), least)) {
          maps[b] = hidden.outputSingle(batch.signals()).data().asDouble();
        }
      }
      return maps;
    } finally {
      Graphs.free(hidden);
    }
  }

  /** The last unit has no batch norm, so the others' values lead every vector of parameters. */
  private static ComputationGraph withoutLastUnit(Layer layer) {
    ConvTrunk whole = (ConvTrunk) layer.conf().getLayer();
    ConvTrunk shorter =
        ConvTrunk.builder(whole.channels(), whole.units().subList(0, whole.units().size() - 1))
            .crops(Crops.whole(), Readout.average())
            .build();
    ComputationGraph hidden =
        new ComputationGraph(
            Graphs.builder(0)
                .addInputs("signal")
                .addLayer(BioeNetArchitecture.TRUNK, shorter, "signal")
                .setOutputs(BioeNetArchitecture.TRUNK)
                .build());
    hidden.init();
    hidden
        .getLayer(BioeNetArchitecture.TRUNK)
        .paramTable()
        .forEach((name, values) -> values.assign(leading(layer.getParam(name), values.length())));
    return hidden;
  }

  private static INDArray leading(INDArray vector, long count) {
    return vector.get(NDArrayIndex.interval(0, count));
  }
}
