package org.biomil.aggregation.internal.layer;

import org.deeplearning4j.nn.api.ParamInitializer;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.layers.Layer;

/** A {@link ParamInitializer} whose answers follow from the layer and its lists of keys. */
public interface KeyedInitializer extends ParamInitializer {
  @Override
  default long numParams(NeuralNetConfiguration conf) {
    return numParams(conf.getLayer());
  }

  @Override
  default boolean isWeightParam(Layer layer, String key) {
    return weightKeys(layer).contains(key);
  }

  @Override
  default boolean isBiasParam(Layer layer, String key) {
    return biasKeys(layer).contains(key);
  }
}
