package org.biomil.losses;

/** One score per example, and the derivative of their sum by each estimate. */
record LossValue(double[] scores, double[] gradient) {
  static LossValue zeros(int examples) {
    return new LossValue(new double[examples], new double[examples]);
  }
}
