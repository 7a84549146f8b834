package org.biomil.networks.internal.transfer;

import java.util.Collection;
import java.util.List;
import org.deeplearning4j.nn.api.Layer;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.layers.misc.FrozenLayer;
import org.deeplearning4j.nn.conf.layers.wrapper.BaseWrapperLayer;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.deeplearning4j.nn.workspace.LayerWorkspaceMgr;
import org.deeplearning4j.optimize.api.TrainingListener;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * A graph to take training steps on in place of another, whose parameters it shares. Its encoder
 * runs as at inference, on the running statistics of any batch norm, and does not learn. The other
 * graph keeps its plain layers, so nothing of the freezing is saved.
 */
public final class FrozenEncoder {
  private final ComputationGraph graph;
  private final List<INDArray> parameters;
  private final List<INDArray> values;

  /** Freezes the encoder of {@code plain} at its present parameters. */
  public FrozenEncoder(ComputationGraph plain) {
    EncoderSplit split = new EncoderSplit(plain);
    String head = split.head().conf().getLayer().getLayerName();
    graph =
        new ComputationGraph(
            GraphCopies.configuration(
                plain,
                layer -> {
                  if (split.isBeforeHead(layer.getLayerName())) {
                    return new FrozenLayer(layer);
                  }
                  boolean shared =
                      head.equals(layer.getLayerName()) && !split.innerUnits().isEmpty();
                  return shared ? new InferenceMode(layer) : layer;
                }));
    graph.init(plain.params(), false);
    parameters = split.parameters();
    values = parameters.stream().map(INDArray::dup).toList();
  }

  /** The graph to train. */
  public ComputationGraph graph() {
    return graph;
  }

  /** Undoes what an update of all parameters, with its weight decay, has done to the encoder. */
  public void restore() {
    for (int p = 0; p < parameters.size(); p++) {
      parameters.get(p).assign(values.get(p));
    }
  }

  /** A layer that runs as at inference but, unlike a frozen one, has gradients. */
  private static final class InferenceMode extends BaseWrapperLayer {
    InferenceMode(org.deeplearning4j.nn.conf.layers.Layer layer) {
      super(layer);
    }

    @Override
    @SuppressWarnings("overrides") // DL4J's base class and interface disagree about varargs.
    public Layer instantiate(
        NeuralNetConfiguration conf,
        Collection<TrainingListener> listeners,
        int index,
        INDArray parameters,
        boolean initialize,
        DataType type) {
      NeuralNetConfiguration inner = conf.clone();
      inner.setLayer(underlying);
      return new org.deeplearning4j.nn.layers.wrapper.BaseWrapperLayer(
          underlying.instantiate(inner, listeners, index, parameters, initialize, type)) {
        @Override
        public INDArray activate(boolean training, LayerWorkspaceMgr memory) {
          return super.activate(false, memory);
        }
      };
    }
  }
}
