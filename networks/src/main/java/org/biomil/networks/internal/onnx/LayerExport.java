package org.biomil.networks.internal.onnx;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.biomil.aggregation.internal.layer.FormulaLayer;
import org.biomil.data.BadInputException;
import org.biomil.networks.conv.ConvTrunk;
import org.biomil.networks.internal.encoder.StackLayer;
import org.deeplearning4j.nn.api.Layer;
import org.deeplearning4j.nn.conf.graph.MergeVertex;
import org.deeplearning4j.nn.conf.layers.DenseLayer;
import org.deeplearning4j.nn.conf.layers.LossLayer;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.deeplearning4j.nn.graph.vertex.GraphVertex;
import org.nd4j.linalg.activations.impl.ActivationIdentity;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Writes a DL4J graph with one output, layer by layer. */
public final class LayerExport {
  private LayerExport() {}

  /**
   * A layer's result. All wires are floats, {@code [batch, channels, instances or 1]}.
   *
   * @param reports a formula layer's side outputs
   */
  public record Result(Wire output, Map<String, Wire> reports) {}

  /** The result of {@code graph} for {@code inputs}, each {@code [batch, channels, time]}. */
  public static Result of(ComputationGraph graph, Wire... inputs) {
    var configuration = graph.getConfiguration();
    Map<String, Result> results = new HashMap<>();
    for (int i = 0; i < inputs.length; i++) {
      results.put(configuration.getNetworkInputs().get(i), new Result(inputs[i], Map.of()));
    }
    for (int index : graph.topologicalSortOrder()) {
      GraphVertex vertex = graph.getVertices()[index];
      String name = vertex.getVertexName();
      if (!vertex.isInputVertex()) {
        List<Wire> sources = new ArrayList<>();
        for (String source : Objects.requireNonNull(configuration.getVertexInputs().get(name))) {
          sources.add(Objects.requireNonNull(results.get(source)).output());
        }
        Object kind =
            vertex.hasLayer()
                ? vertex.getLayer().conf().getLayer()
                : configuration.getVertices().get(name);
        results.put(name, vertex(Objects.requireNonNull(kind), vertex.getLayer(), sources));
      }
    }
    return Objects.requireNonNull(results.get(configuration.getNetworkOutputs().get(0)));
  }

  private static Result vertex(Object kind, Layer layer, List<Wire> sources) {
    Wire x = sources.get(0);
    if (kind instanceof FormulaLayer formula) {
      return formula(formula, layer, x);
    } else if (kind instanceof ConvTrunk trunk) {
      return new Result(TrunkExport.of(trunk, layer, x), Map.of());
    } else if (kind instanceof StackLayer stack) {
      return new Result(StackExport.of(stack, layer, x), Map.of());
    } else if (kind instanceof DenseLayer dense) {
      Wire y =
          new StockLayerExport(List.of(dense.getNIn()), layer::getParam)
              .of(dense, x.reshape(0, -1));
      return new Result(y.reshape(0, -1, 1), Map.of());
    } else if (kind instanceof MergeVertex) {
      return new Result(Wire.concat(1, sources), Map.of());
    } else if (kind instanceof LossLayer loss
        && loss.getActivationFn() instanceof ActivationIdentity) {
      return new Result(x, Map.of());
    }
    throw new BadInputException("ONNX export does not cover " + kind.getClass().getSimpleName());
  }

  private static Result formula(FormulaLayer formula, Layer layer, Wire x) {
    FormulaLayer.Trace trace =
        formula.trace(
            new OnnxValues(x),
            p -> {
              long[] shape =
                  p.matrix() ? new long[] {p.rows(), p.columns()} : new long[] {1, p.rows(), 1};
              return new OnnxValues(x.constant(numbers(layer.getParam(p.name())), shape));
            });
    Map<String, Wire> reports = new HashMap<>();
    trace.reports().forEach((name, values) -> reports.put(name, OnnxValues.wire(values)));
    return new Result(OnnxValues.wire(trace.output()), reports);
  }

  /** The values of {@code array} in row-major order. */
  static double[] numbers(INDArray array) {
    return array.castTo(DataType.DOUBLE).dup('c').data().asDouble();
  }
}
