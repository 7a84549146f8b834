package org.biomil.aggregation.internal.layer;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.biomil.aggregation.internal.autodiff.Parameter;
import org.biomil.aggregation.internal.autodiff.Placement;
import org.biomil.data.internal.dsp.SignalMath;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.indexing.NDArrayIndex;

/** Lays a formula's parameters out in the order it asks for them. Vectors count as biases. */
final class FormulaInitializer implements KeyedInitializer {
  /** A seed of its own for each layer of a graph. */
  static long seed(NeuralNetConfiguration conf) {
    return new SplittableRandom(conf.getSeed()).nextLong()
        + Objects.hashCode(conf.getLayer().getLayerName());
  }

  /** The random numbers of a layer's training step. */
  static SplittableRandom dropout(NeuralNetConfiguration conf, int step) {
    return new SplittableRandom(new SplittableRandom(seed(conf)).nextLong() + step);
  }

  @Override
  public long numParams(Layer layer) {
    return parameters(layer).stream().mapToLong(Parameter::size).sum();
  }

  @Override
  public List<String> paramKeys(Layer layer) {
    return keys(layer, parameter -> true);
  }

  @Override
  public List<String> weightKeys(Layer layer) {
    return keys(layer, Parameter::matrix);
  }

  @Override
  public List<String> biasKeys(Layer layer) {
    return keys(layer, parameter -> !parameter.matrix());
  }

  @Override
  public Map<String, INDArray> init(NeuralNetConfiguration conf, INDArray flat, boolean fill) {
    Map<String, INDArray> views = getGradientsFromFlattened(conf, flat);
    SplittableRandom random = new SplittableRandom(seed(conf));
    for (Parameter parameter : parameters(conf.getLayer())) {
      conf.addVariable(parameter.name());
      if (fill) {
        assign(Objects.requireNonNull(views.get(parameter.name())), parameter.start(random));
      }
    }
    return views;
  }

  @Override
  public Map<String, INDArray> getGradientsFromFlattened(
      NeuralNetConfiguration conf, INDArray flat) {
    Map<String, INDArray> views = new LinkedHashMap<>();
    long start = 0;
    for (Parameter parameter : parameters(conf.getLayer())) {
      INDArray part =
          flat.reshape(flat.length()).get(NDArrayIndex.interval(start, start + parameter.size()));
      views.put(parameter.name(), part.reshape('c', parameter.rows(), parameter.columns()));
      start += parameter.size();
    }
    return views;
  }

  /** Frees its copies at once: in a search they would pile up until the next full collection. */
  private static void assign(INDArray view, double[] values) {
    if (Placement.onHeap() && Heap.isDense(view)) {
      Heap.floats(view).put(SignalMath.floats(values));
      return;
    }
    INDArray exact = Nd4j.createFromArray(values);
    INDArray cast = exact.castTo(view.dataType());
    view.assign(cast.reshape('c', view.shape()));
    cast.close();
    if (!exact.wasClosed()) {
      exact.close();
    }
  }

  private static List<Parameter> parameters(Layer layer) {
    return ((FormulaLayer) layer).outline().parameters();
  }

  private static List<String> keys(Layer layer, Predicate<Parameter> filter) {
    return parameters(layer).stream().filter(filter).map(Parameter::name).toList();
  }
}
