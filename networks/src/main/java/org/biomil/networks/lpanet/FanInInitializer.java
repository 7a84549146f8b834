package org.biomil.networks.lpanet;

import java.util.Map;
import java.util.SplittableRandom;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.biomil.networks.conv.ConvTrunk;
import org.biomil.networks.conv.ConvUnit;
import org.deeplearning4j.nn.api.Layer;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * Draws a unit's weights and its bias uniformly within 1 / sqrt(n) of zero, for n inputs. On a
 * trunk without batch norm, this learns in fewer epochs than Glorot's weights with zero biases do.
 */
final class FanInInitializer {
  private final SplittableRandom random;

  FanInInitializer(long seed) {
    random = new SplittableRandom(seed);
  }

  /** Redraws the convolutions of {@code layer}, whose configuration is {@code trunk}. */
  void trunk(ConvTrunk trunk, Layer layer) {
    float[] weights = Heap.copy(layer.getParam("W"));
    float[] biases = Heap.copy(layer.getParam("b"));
    int weight = 0;
    int bias = 0;
    int inputs = trunk.channels();
    for (ConvUnit unit : trunk.units()) {
      int fanIn = inputs * unit.width();
      weight = draw(weights, weight, unit.maps() * fanIn, fanIn);
      bias = draw(biases, bias, unit.maps(), fanIn);
      inputs = unit.maps();
    }
    assign(layer.getParam("W"), weights);
    assign(layer.getParam("b"), biases);
  }

  /**
   * Redraws the dense layers of an aggregation layer. The output's bias stays as its rule set it.
   */
  void dense(Layer layer) {
    Map<String, INDArray> parameters = layer.paramTable();
    parameters.forEach(
        (name, values) -> {
          INDArray matrix =
              name.matches("(branch\\d+\\.)?(hidden\\d+\\.[wb]|scores\\.w)|map\\d+\\.w")
                  ? parameters.get(name.substring(0, name.length() - 1) + "w")
                  : null;
          if (matrix != null) {
            float[] drawn = new float[(int) values.length()];
            draw(drawn, 0, drawn.length, matrix.columns());
            assign(values, drawn);
          }
        });
  }

  /** Returns the index after the last that was drawn. */
  private int draw(float[] values, int from, int count, int fanIn) {
    for (int i = from; i < from + count; i++) {
      values[i] = (float) (random.nextDouble(-1, 1) / Math.sqrt(fanIn));
    }
    return from + count;
  }

  private static void assign(INDArray parameter, float[] values) {
    try (INDArray filled = Heap.array(values, parameter.shape())) {
      parameter.assign(filled);
    }
  }
}
