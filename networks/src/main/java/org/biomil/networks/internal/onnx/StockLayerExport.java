package org.biomil.networks.internal.onnx;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import org.biomil.data.BadInputException;
import org.biomil.networks.internal.encoder.LayerJson;
import org.biomil.networks.internal.encoder.LayerTree;
import org.biomil.networks.internal.encoder.SlidingKernel;
import org.deeplearning4j.nn.conf.RNNFormat;
import org.deeplearning4j.nn.conf.layers.ActivationLayer;
import org.deeplearning4j.nn.conf.layers.BatchNormalization;
import org.deeplearning4j.nn.conf.layers.Convolution1DLayer;
import org.deeplearning4j.nn.conf.layers.DenseLayer;
import org.deeplearning4j.nn.conf.layers.DropoutLayer;
import org.deeplearning4j.nn.conf.layers.GlobalPoolingLayer;
import org.deeplearning4j.nn.conf.layers.LSTM;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.deeplearning4j.nn.conf.layers.PoolingType;
import org.deeplearning4j.nn.conf.layers.Subsampling1DLayer;
import org.deeplearning4j.nn.conf.layers.ZeroPadding1DLayer;
import org.deeplearning4j.nn.conf.layers.recurrent.Bidirectional;
import org.deeplearning4j.nn.conf.layers.recurrent.LastTimeStep;
import org.deeplearning4j.nn.conf.layers.recurrent.SimpleRnn;
import org.deeplearning4j.util.Convolution1DUtils;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * Writes one of DL4J's own layers, as at inference.
 *
 * @param shape that of one example of the input: {@code [features]} or {@code [channels, time]}
 * @param parameters by DL4J's names
 */
record StockLayerExport(List<Long> shape, Function<String, INDArray> parameters) {

  Wire of(Layer wrapped, Wire x) {
    Layer layer = LayerTree.unfrozen(wrapped);
    if (!LayerJson.isStock(layer.getClass()) || shape.size() > 2) {
      throw uncovered(LayerTree.name(layer));
    } else if (layer instanceof DropoutLayer) {
      return x;
    } else if (layer instanceof ActivationLayer activation) {
      return ActivationExport.of(activation.getActivationFn(), x);
    } else if (layer instanceof DenseLayer dense && !dense.hasLayerNorm()) {
      Wire z = x.apply("MatMul", matrix("W", x));
      return ActivationExport.of(
          dense.getActivationFn(), dense.hasBias() ? z.plus(vector("b", x)) : z);
    } else if (layer instanceof BatchNormalization norm) {
      return normalised(norm, x);
    } else if (layer instanceof Convolution1DLayer convolution) {
      return convolved(convolution, x);
    } else if (layer instanceof Subsampling1DLayer pooling) {
      return subsampled(pooling, x);
    } else if (layer instanceof ZeroPadding1DLayer zeros) {
      return x.apply(
          "Pad", x.graph().longs(0, 0, zeros.getPadding()[0], 0, 0, zeros.getPadding()[1]));
    } else if (layer instanceof GlobalPoolingLayer pooling) {
      return switch (pooling.getPoolingType()) {
        case MAX -> x.max(2);
        case AVG -> x.mean(2);
        case SUM -> x.sum(2);
        case PNORM -> throw uncovered("p-norm pooling");
      };
    }
    return recurrent(layer, x);
  }

  private Wire recurrent(Layer layer, Wire x) {
    if (layer instanceof LastTimeStep last) {
      return of(last.getUnderlying(), x).slice(2, shape.get(1) - 1, shape.get(1));
    } else if (layer instanceof Bidirectional both) {
      return bothWays(both, x);
    } else if (layer instanceof LSTM lstm) {
      return lstm(lstm, x);
    } else if (layer instanceof SimpleRnn rnn && !rnn.hasLayerNorm()) {
      return scan(
          x,
          rnn.getNOut(),
          (h, z) ->
              ActivationExport.of(
                  rnn.getActivationFn(), z.plus(h.apply("MatMul", matrix("RW", x)))));
    }
    throw uncovered(LayerTree.name(layer));
  }

  /** DL4J applies no activation in this layer, whatever its configuration says. */
  private Wire normalised(BatchNormalization norm, Wire x) {
    Wire variance =
        norm.isUseLogStd()
            ? vector("log10stdev", x).times(2 * Math.log(10)).apply("Exp")
            : vector("var", x);
    Wire z = x.minus(vector("mean", x)).over(variance.plus(norm.getEps()).apply("Sqrt"));
    return norm.isLockGammaBeta()
        ? z.times(norm.getGamma()).plus(norm.getBeta())
        : z.times(vector("gamma", x)).plus(vector("beta", x));
  }

  private Wire convolved(Convolution1DLayer layer, Wire x) {
    SlidingKernel kernel = SlidingKernel.of(layer).orElseThrow();
    Map<String, Object> attributes = window(kernel);
    attributes.put("dilations", List.of(kernel.dilation()));
    // Whatever shape the parameter claims, DL4J reads its values as [width, inputs, maps].
    INDArray taps =
        Convolution1DUtils.reshapeWeightArrayOrGradientForFormat(
            parameters.apply("W"), RNNFormat.NCW);
    double[] weights = LayerExport.numbers(taps.permute(2, 1, 0));
    Wire z =
        x.apply(
            "Conv", attributes, x.constant(weights, layer.getNOut(), shape.get(0), kernel.size()));
    return ActivationExport.of(
        layer.getActivationFn(), layer.hasBias() ? z.plus(vector("b", x).reshape(-1, 1)) : z);
  }

  private Wire subsampled(Subsampling1DLayer layer, Wire x) {
    SlidingKernel kernel = SlidingKernel.of(layer).orElseThrow();
    Map<String, Object> attributes = window(kernel);
    if (kernel.dilation() > 1) {
      throw uncovered("dilated pooling");
    } else if (layer.getPoolingType() == PoolingType.MAX) {
      return x.apply("MaxPool", attributes);
    } else if (layer.getPoolingType() != PoolingType.AVG) {
      throw uncovered(layer.getPoolingType() + " pooling");
    }
    attributes.put("count_include_pad", layer.isAvgPoolIncludePadInDivisor() ? 1 : 0);
    return x.apply("AveragePool", attributes);
  }

  private Map<String, Object> window(SlidingKernel kernel) {
    return new HashMap<>(
        Map.of(
            "kernel_shape", List.of(kernel.size()),
            "strides", List.of(kernel.stride()),
            "pads", Arrays.stream(kernel.pads(shape.get(1))).boxed().toList()));
  }

  private Wire bothWays(Bidirectional layer, Wire x) {
    Wire reversed = x.size(2).minus(1).minus(x.size(2).range());
    Wire forward = prefixed("f").of(layer.getFwd(), x);
    Wire backward = prefixed("b").of(layer.getBwd(), x.gather(2, reversed)).gather(2, reversed);
    return switch (layer.getMode()) {
      case CONCAT -> forward.concat(1, backward);
      case ADD -> forward.plus(backward);
      case AVERAGE -> forward.plus(backward).over(2);
      case MUL -> forward.times(backward);
    };
  }

  /** DL4J's four blocks are the candidate and the forget, output and input gates. */
  private Wire lstm(LSTM layer, Wire x) {
    long n = layer.getNOut();
    BinaryOperator<Wire> step =
        (state, input) -> {
          Wire z = input.plus(state.slice(1, 0, n).apply("MatMul", matrix("RW", x)));
          Wire candidate = ActivationExport.of(layer.getActivationFn(), z.slice(1, 0, n));
          Wire gates = ActivationExport.of(layer.getGateActivationFn(), z.slice(1, n, 4 * n));
          Wire cell =
              gates
                  .slice(1, 0, n)
                  .times(state.slice(1, n, 2 * n))
                  .plus(gates.slice(1, 2 * n, 3 * n).times(candidate));
          Wire squashed = ActivationExport.of(layer.getActivationFn(), cell);
          return gates.slice(1, n, 2 * n).times(squashed).concat(1, cell);
        };
    return scan(x, 2 * n, step).slice(1, 0, n);
  }

  /** The states, from zeros, of a {@code step} that is given {@code x W + b} at each time. */
  private Wire scan(Wire x, long stateSize, BinaryOperator<Wire> step) {
    Wire inputs = x.transpose(2, 0, 1).apply("MatMul", matrix("W", x)).plus(vector("b", x));
    return x.graph().scan(x.like(0).expand(x.size(0), stateSize), inputs, step).transpose(1, 2, 0);
  }

  private StockLayerExport prefixed(String prefix) {
    return new StockLayerExport(shape, name -> parameters.apply(prefix + name));
  }

  private Wire matrix(String name, Wire like) {
    INDArray values = parameters.apply(name);
    return like.constant(LayerExport.numbers(values), values.shape());
  }

  private Wire vector(String name, Wire like) {
    INDArray values = parameters.apply(name);
    return like.constant(LayerExport.numbers(values), values.length());
  }

  private static BadInputException uncovered(String what) {
    return new BadInputException("ONNX export does not cover " + what);
  }
}
