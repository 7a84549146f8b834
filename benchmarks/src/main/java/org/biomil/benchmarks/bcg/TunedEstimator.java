package org.biomil.benchmarks.bcg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.biomil.data.Bag;
import org.biomil.data.Span;
import org.biomil.data.internal.preprocessing.Preprocessing;

/**
 * Gives an {@link Estimator} what the learned methods get. The training half chooses its band, its
 * channel (or the sum of all) and its shortest interval, and unusable stretches are muted.
 */
final class TunedEstimator {
  private static final double[][] BANDS = {{0.7, 10}, {2, 10}, {5, 40}, {12, 45}};
  private static final double[] SHORTEST = {0.27, 0.33, 0.4, 0.47, 0.55, 0.65, 0.75};

  private TunedEstimator() {}

  /** The test half's figures; {@code unusable} covers both halves. */
  static Map<String, Double> metrics(Estimator estimator, Trial trial, List<Span> unusable) {
    double least = Double.POSITIVE_INFINITY;
    double[] bestBand = BANDS[0];
    double bestShortest = SHORTEST[0];
    int bestCurve = 0;
    for (double[] band : BANDS) {
      List<float[]> curves = curves(estimator, trial.training(), band, unusable);
      for (int c = 0; c < curves.size(); c++) {
        for (double shortest : SHORTEST) {
          double[] beats = estimator.beats(curves.get(c), shortest);
          double error = metrics(trial.training(), beats, unusable).getOrDefault("mae", Double.NaN);
          if (error < least) {
            least = error;
            bestBand = band;
            bestShortest = shortest;
            bestCurve = c;
          }
        }
      }
    }
    float[] curve = curves(estimator, trial.test(), bestBand, unusable).get(bestCurve);
    return metrics(trial.test(), estimator.beats(curve, bestShortest), unusable);
  }

  private static Map<String, Double> metrics(Bag bag, double[] seconds, List<Span> unusable) {
    Span span = new Span(bag.segment().start(), bag.segment().end());
    List<Span> own = unusable.stream().filter(s -> span.contains(s.start())).toList();
    double[] beats =
        Arrays.stream(seconds)
            .map(time -> time + span.start())
            .filter(time -> own.stream().noneMatch(s -> s.contains(time)))
            .toArray();
    return Trial.metrics(bag, beats, own);
  }

  /** The curve of each channel, and last their sum. */
  private static List<float[]> curves(
      Estimator estimator, Bag bag, double[] band, List<Span> unusable) {
    float[][] channels =
        Preprocessing.at(Estimator.RATE).withBand(band[0], band[1]).apply(bag.segment());
    List<float[]> curves = new ArrayList<>();
    float[] sum = new float[channels[0].length];
    for (float[] x : channels) {
      for (Span span : unusable) {
        Arrays.fill(x, sample(bag, span.start(), x.length), sample(bag, span.end(), x.length), 0);
      }
      float[] curve = estimator.curve(x);
      curves.add(curve);
      for (int i = 0; i < sum.length; i++) {
        sum[i] += curve[i];
      }
    }
    curves.add(sum);
    return curves;
  }

  private static int sample(Bag bag, double time, int length) {
    return (int) Math.max(0, Math.min(length, (time - bag.segment().start()) * Estimator.RATE));
  }
}
