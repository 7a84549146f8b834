package org.biomil.benchmarks.bcg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.ml.clustering.DoublePoint;
import org.apache.commons.math3.ml.clustering.FuzzyKMeansClusterer;
import org.apache.commons.math3.ml.distance.EuclideanDistance;
import org.apache.commons.math3.random.JDKRandomGenerator;
import org.biomil.data.internal.dsp.SignalMath;
import org.biomil.data.internal.dsp.ZeroPhaseFilter;

/**
 * The estimators that learn no beat shape. Each turns a band-passed channel at {@link #RATE} into a
 * curve, so that channels can be summed, and the curve into beats.
 */
enum Estimator {
  /** Heise and Skubic: the peak-to-peak deviation within 0.25 s, low-passed at 4 Hz. */
  WPPD {
    @Override
    float[] curve(float[] x) {
      double[] deviation = new double[x.length];
      for (int i = 0; i < x.length; i++) {
        float low = x[i];
        float high = x[i];
        for (int j = Math.max(0, i - 12); j <= Math.min(x.length - 1, i + 12); j++) {
          low = Math.min(low, x[j]);
          high = Math.max(high, x[j]);
        }
        deviation[i] = high - low;
      }
      return SignalMath.floats(ZeroPhaseFilter.butterworth(2, RATE, 0, 4).apply(deviation));
    }
  },

  /** Lydon et al.: the energy within 0.3 s, smoothed. */
  EN {
    @Override
    float[] curve(float[] x) {
      float[] squares = new float[x.length];
      for (int i = 0; i < x.length; i++) {
        squares[i] = x[i] * x[i];
      }
      return SignalMath.mean(SignalMath.mean(squares, 0.3 * RATE), 0.15 * RATE);
    }
  },

  /** Rosales et al.: peaks in the taller of two fuzzy clusters of peak-to-valley heights. */
  CA {
    @Override
    float[] curve(float[] x) {
      float[] heights = new float[x.length];
      int[] turns =
          IntStream.range(1, x.length - 1)
              .filter(i -> (x[i] - x[i - 1]) * (x[i] - x[i + 1]) > 0)
              .toArray();
      int blocks = Math.max(1, x.length / (int) (30 * RATE));
      for (int b = 0; b < blocks; b++) {
        cluster(
            x,
            Arrays.copyOfRange(turns, b * turns.length / blocks, (b + 1) * turns.length / blocks),
            heights);
      }
      return SignalMath.smooth(heights, 0.1 * RATE);
    }
  },

  /** Su et al.: the spectral peak of the squared Hilbert envelope. It gives rates, not beats. */
  HT {
    @Override
    float[] curve(float[] x) {
      return HilbertRate.envelope(x);
    }

    @Override
    double[] beats(float[] curve, double shortest) {
      return HilbertRate.ticks(curve, shortest);
    }
  };

  static final double RATE = 100;

  abstract float[] curve(float[] x);

  /** The seconds of the curve's peaks, at least {@code shortest} seconds apart. */
  double[] beats(float[] curve, double shortest) {
    return Arrays.stream(SignalMath.peaks(curve, (int) (shortest * RATE)))
        .mapToDouble(i -> i / RATE)
        .toArray();
  }

  /** A peak's features are its heights above the valleys on each side, and the next rebound. */
  private static void cluster(float[] x, int[] turns, float[] heights) {
    List<DoublePoint> points = new ArrayList<>();
    List<Integer> peaks = new ArrayList<>();
    for (int t = 1; t < turns.length - 2; t++) {
      double peak = x[turns[t]];
      double valley = x[turns[t + 1]];
      if (peak > valley) {
        points.add(
            new DoublePoint(
                new double[] {peak - x[turns[t - 1]], peak - valley, x[turns[t + 2]] - valley}));
        peaks.add(turns[t]);
      }
    }
    if (points.size() < 2) {
      return;
    }
    EuclideanDistance distance = new EuclideanDistance();
    List<double[]> centres =
        new FuzzyKMeansClusterer<DoublePoint>(2, 2, 20, distance, 1e-2, new JDKRandomGenerator(1))
            .cluster(points).stream()
                .map(cluster -> cluster.getCenter().getPoint())
                .sorted(Comparator.comparingDouble(centre -> centre[0] + centre[1]))
                .toList();
    for (int p = 0; p < points.size(); p++) {
      double[] features = points.get(p).getPoint();
      if (distance.compute(features, centres.get(1)) < distance.compute(features, centres.get(0))) {
        heights[peaks.get(p)] = (float) (features[0] + features[1]);
      }
    }
  }
}
