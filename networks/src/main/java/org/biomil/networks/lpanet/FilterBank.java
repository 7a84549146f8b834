package org.biomil.networks.lpanet;

import java.util.SplittableRandom;
import org.biomil.networks.conv.ConvTrunk;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/**
 * Starts a trunk's first kernels as band-pass filters, each on one channel. Random kernels all
 * follow the loudest band, and with few bags a network then learns the noise by heart before it
 * notices a brief event in a quiet band.
 */
final class FilterBank {
  private static final double HIGHEST = 0.45;
  private static final float CROSSTALK = 0.03f;

  private FilterBank() {}

  /** Changes {@code weights}, the randomly initialised {@code W} of {@code trunk}, in place. */
  static void initialise(ConvTrunk trunk, INDArray weights, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int channels = trunk.channels();
    int maps = trunk.units().get(0).maps();
    int width = trunk.units().get(0).width();
    int bands = (maps + channels - 1) / channels;
    int first = random.nextInt(channels);
    float[] values = weights.toFloatVector();
    for (int i = 0; i < maps * channels * width; i++) {
      values[i] *= CROSSTALK;
    }
    for (int map = 0; map < maps; map++) {
      int band = map / channels;
      double frequency = HIGHEST * Math.pow((band + random.nextDouble()) / bands, 2);
      double phase = random.nextDouble(2 * Math.PI);
      int at = (map * channels + (first + map) % channels) * width;
      for (int t = 0; t < width; t++) {
        double taper = Math.sin(Math.PI * (t + 0.5) / width);
        values[at + t] +=
            (float) (2 * taper * Math.cos(2 * Math.PI * frequency * t + phase) / Math.sqrt(width));
      }
    }
    try (INDArray filled = Nd4j.create(values, weights.shape(), 'c')) {
      weights.assign(filled);
    }
  }
}
