package org.biomil.networks.internal.transfer;

import java.util.List;
import java.util.stream.Stream;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.biomil.aggregation.internal.layer.BagFormula;
import org.biomil.aggregation.internal.layer.FormulaRunner;
import org.biomil.networks.conv.ConvTrunk;
import org.biomil.networks.conv.Crops;
import org.biomil.networks.conv.Readout;
import org.biomil.networks.internal.Graphs;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * Runs the encoders of an ensemble's graphs. The members' dimensions have nothing to do with one
 * another, so their outputs are set side by side and not averaged.
 */
public final class EnsembleEncoder implements AutoCloseable {
  private static final String TRUNK = "trunk";

  private final List<Member> members;
  private final int width;

  /** {@code inner} is a graph of the encoder alone, if that is a part of one trunk. */
  private record Member(
      ComputationGraph graph, EncoderSplit split, @Nullable ComputationGraph inner) {

    static Member of(ComputationGraph graph) {
      EncoderSplit split = new EncoderSplit(graph);
      return new Member(graph, split, split.innerUnits().isEmpty() ? null : innerTrunk(split));
    }

    INDArray encode(INDArray[] features, INDArray @Nullable [] masks) {
      if (inner != null) {
        return inner.output(false, features, masks)[0];
      } else if (split.innerHiddenLayers().isEmpty()) {
        int input = graph.getConfiguration().getNetworkInputs().indexOf(split.input());
        // DL4J loses track of its workspaces unless every later layer is asked for too.
        String head = split.head().conf().getLayer().getLayerName();
        String output = graph.getConfiguration().getNetworkOutputs().get(0);
        List<String> wanted = Stream.of(split.input(), head, output).distinct().toList();
        return input >= 0 ? features[input] : graph.output(wanted, false, features, masks)[0];
      }
      graph.output(false, features, masks);
      return ((FormulaRunner) split.head()).report(BagFormula.HIDDEN).orElseThrow();
    }
  }

  /** The encoders of {@code graphs}, which stay their owner's. */
  public EnsembleEncoder(List<ComputationGraph> graphs) {
    members = graphs.stream().map(Member::of).toList();
    width = width(graphs);
  }

  /** The number of values in an embedding by {@code graphs}. */
  public static int width(List<ComputationGraph> graphs) {
    return graphs.stream().mapToInt(graph -> new EncoderSplit(graph).width()).sum();
  }

  /** The embeddings of a batch as {@code [example][position][dimension]}, padding included. */
  public float[][][] encode(INDArray[] features, INDArray @Nullable [] masks) {
    float[][][] embeddings = new float[(int) features[0].size(0)][][];
    int offset = 0;
    for (Member member : members) {
      float[] values = Heap.copy(member.encode(features, masks));
      int own = member.split().width();
      int positions = values.length / embeddings.length / own;
      for (int b = 0; b < embeddings.length; b++) {
        if (offset == 0) {
          embeddings[b] = new float[positions][width];
        }
        for (int t = 0; t < positions; t++) {
          for (int d = 0; d < own; d++) {
            embeddings[b][t][offset + d] = values[(b * own + d) * positions + t];
          }
        }
      }
      offset += own;
    }
    return embeddings;
  }

  /** The mean of one or more embeddings. */
  public static float[] mean(float[][] embeddings) {
    float[] mean = new float[embeddings[0].length];
    for (int d = 0; d < mean.length; d++) {
      double sum = 0;
      for (float[] embedding : embeddings) {
        sum += embedding[d];
      }
      mean[d] = (float) (sum / embeddings.length);
    }
    return mean;
  }

  @Override
  public void close() {
    for (Member member : members) {
      if (member.inner() != null) {
        Graphs.free(member.inner());
      }
    }
  }

  private static ComputationGraph innerTrunk(EncoderSplit split) {
    ConvTrunk whole = (ConvTrunk) split.head().conf().getLayer();
    ConvTrunk shorter =
        ConvTrunk.builder(whole.channels(), split.innerUnits())
            .crops(Crops.whole(), Readout.average())
            .build();
    ComputationGraph graph =
        new ComputationGraph(
            Graphs.builder(0)
                .addInputs("signal")
                .addLayer(TRUNK, shorter, "signal")
                .setOutputs(TRUNK)
                .build());
    graph.init();
    graph.getLayer(TRUNK).paramTable().forEach((name, to) -> to.assign(split.ofInnerUnits(name)));
    return graph;
  }
}
