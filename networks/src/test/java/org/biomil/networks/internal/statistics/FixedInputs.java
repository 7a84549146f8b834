package org.biomil.networks.internal.statistics;

import java.util.stream.IntStream;

/** The inputs of benchmarks/python/generative_reference.py. */
public final class FixedInputs {
  public static final double[][] TRAINING = points(0, 200);
  public static final double[][] QUERIES = points(200, 4);

  private FixedInputs() {}

  private static double[][] points(int first, int count) {
    return IntStream.range(first, first + count)
        .mapToObj(
            i -> {
              double a = Math.sin(i * i);
              double b = Math.sin(0.7 * i * i + 1);
              double c = Math.sin(1.3 * i * i + 2);
              return new double[] {
                Math.exp(a) + 0.7 * (i % 3), a * b + b - 0.5 * (i % 3), c + 0.5 * a
              };
            })
        .toArray(double[][]::new);
  }
}
