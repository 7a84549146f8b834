package org.biomil.networks.conv;

import java.util.LinkedHashMap;
import java.util.Map;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.indexing.NDArrayIndex;

/** Where each unit's values lie in a trunk's vector of parameters. */
final class ParameterLayout {
  static final String WEIGHTS = "W";
  static final String BIAS = "b";
  static final String GAIN = "gamma";
  static final String RUNNING = "running";

  /** Added to a variance before its square root is taken. */
  static final double EPSILON = 1e-5;

  private final int count;
  private final int[] weights;
  private final int[] maps;
  private final int[] normalised;

  ParameterLayout(ConvTrunk trunk) {
    count = trunk.units().size();
    weights = new int[count + 1];
    maps = new int[count + 1];
    normalised = new int[count + 1];
    for (int u = 0; u < count; u++) {
      ConvUnit unit = trunk.units().get(u);
      long size = (long) unit.maps() * trunk.inputs(u) * unit.width();
      weights[u + 1] =
          TrunkLimits.check("a number of weights", weights[u] + size, 1, TrunkLimits.PARAMETERS);
      maps[u + 1] = maps[u] + unit.maps();
      normalised[u + 1] = normalised[u] + (unit.batchNorm() ? unit.maps() : 0);
    }
  }

  int weights(int u) {
    return weights[u];
  }

  int bias(int u) {
    return weights[count] + maps[u];
  }

  int gain(int u) {
    return bias(count) + normalised[u];
  }

  int mean(int u) {
    return gain(count) + normalised[u];
  }

  int variance(int u) {
    return mean(count) + normalised[u];
  }

  int length() {
    return variance(count);
  }

  boolean normalises() {
    return normalised[count] > 0;
  }

  /** The named parts of a vector of parameters or gradients. */
  Map<String, INDArray> views(INDArray all) {
    Map<String, INDArray> views = new LinkedHashMap<>();
    views.put(WEIGHTS, part(all, 0, bias(0)));
    views.put(BIAS, part(all, bias(0), gain(0)));
    if (normalises()) {
      views.put(GAIN, part(all, gain(0), mean(0)));
      views.put(RUNNING, part(all, mean(0), length()));
    }
    return views;
  }

  static INDArray part(INDArray all, int from, int to) {
    return all.reshape(all.length()).get(NDArrayIndex.interval(from, to));
  }
}
