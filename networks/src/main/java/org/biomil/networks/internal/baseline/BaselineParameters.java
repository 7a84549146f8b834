package org.biomil.networks.internal.baseline;

import java.util.List;
import java.util.Map;
import org.biomil.aggregation.internal.layer.KeyedInitializer;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Tells DL4J of a baseline layer's one parameter vector, which is neither weight nor bias. */
final class BaselineParameters implements KeyedInitializer {

  @Override
  public long numParams(Layer layer) {
    return ((BaselineLayer) layer).size();
  }

  @Override
  public List<String> paramKeys(Layer layer) {
    return List.of(BaselineLayer.PARAMETER);
  }

  @Override
  public List<String> weightKeys(Layer layer) {
    return List.of();
  }

  @Override
  public List<String> biasKeys(Layer layer) {
    return List.of();
  }

  @Override
  public Map<String, INDArray> init(
      NeuralNetConfiguration conf, INDArray view, boolean initialize) {
    conf.addVariable(BaselineLayer.PARAMETER);
    return Map.of(BaselineLayer.PARAMETER, view);
  }

  @Override
  public Map<String, INDArray> getGradientsFromFlattened(
      NeuralNetConfiguration conf, INDArray view) {
    return Map.of(BaselineLayer.PARAMETER, view);
  }
}
