package org.biomil.networks.conv;

import static org.biomil.networks.conv.ParameterLayout.BIAS;
import static org.biomil.networks.conv.ParameterLayout.GAIN;
import static org.biomil.networks.conv.ParameterLayout.RUNNING;
import static org.biomil.networks.conv.ParameterLayout.WEIGHTS;
import static org.biomil.networks.conv.ParameterLayout.part;

import java.util.List;
import java.util.Map;
import org.biomil.aggregation.internal.layer.KeyedInitializer;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Names a trunk's parameters for DL4J and gives them their first values. */
enum TrunkInitializer implements KeyedInitializer {
  INSTANCE;

  @Override
  public long numParams(Layer layer) {
    return layout(layer).length();
  }

  @Override
  public List<String> paramKeys(Layer layer) {
    return layout(layer).normalises()
        ? List.of(WEIGHTS, BIAS, GAIN, RUNNING)
        : List.of(WEIGHTS, BIAS);
  }

  @Override
  public List<String> weightKeys(Layer layer) {
    return List.of(WEIGHTS);
  }

  @Override
  public List<String> biasKeys(Layer layer) {
    return List.of(BIAS);
  }

  @Override
  public Map<String, INDArray> init(NeuralNetConfiguration conf, INDArray all, boolean initialize) {
    ConvTrunk trunk = (ConvTrunk) conf.getLayer();
    ParameterLayout layout = layout(trunk);
    paramKeys(trunk).forEach(conf::addVariable);
    if (initialize) {
      for (int u = 0; u < trunk.units().size(); u++) {
        ConvUnit unit = trunk.units().get(u);
        long fanIn = (long) trunk.inputs(u) * unit.width();
        INDArray weights = part(all, layout.weights(u), layout.weights(u + 1));
        long[] shape = {unit.maps(), fanIn};
        trunk
            .getWeightInitFn()
            .init((double) fanIn, (double) unit.maps() * unit.width(), shape, 'c', weights);
      }
      part(all, layout.bias(0), layout.gain(0)).assign(trunk.getBiasInit());
      if (layout.normalises()) {
        part(all, layout.gain(0), layout.length()).assign(1);
        part(all, layout.mean(0), layout.variance(0)).assign(0);
      }
    }
    return layout.views(all);
  }

  @Override
  public Map<String, INDArray> getGradientsFromFlattened(
      NeuralNetConfiguration conf, INDArray all) {
    return layout(conf.getLayer()).views(all);
  }

  private static ParameterLayout layout(Layer layer) {
    return new ParameterLayout((ConvTrunk) layer);
  }
}
