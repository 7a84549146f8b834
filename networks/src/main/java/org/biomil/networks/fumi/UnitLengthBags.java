package org.biomil.networks.fumi;

import java.util.Arrays;
import java.util.List;

/**
 * Bags of instances, each {@code [instance][feature]} with instances of unit length.
 *
 * @param positive those that hold a target somewhere
 * @param negative those that hold none
 */
record UnitLengthBags(List<double[][]> positive, List<double[][]> negative) {
  double[][] positiveInstances() {
    return positive.stream().flatMap(Arrays::stream).toArray(double[][]::new);
  }

  double[][] negativeInstances() {
    return negative.stream().flatMap(Arrays::stream).toArray(double[][]::new);
  }
}
