package org.biomil.benchmarks.bcg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.biomil.data.Bag;
import org.biomil.data.Span;
import org.biomil.data.internal.preprocessing.Preprocessing;

/**
 * Gives an {@link Estimator} what the learned methods get. The training half chooses its lower band
 * edge, its channel (or the sum of all) and its shortest interval, and unusable stretches are
 * muted.
 */
final class TunedEstimator {
  private static final double[] LOW_EDGES = {0.7, 2};
  private static final double[] SHORTEST = {0.27, 0.33, 0.4, 0.47, 0.55, 0.65, 0.75};

  private TunedEstimator() {}

  /** The test half's figures; {@code unusable} covers both halves. */
  static Map<String, Double> metrics(Estimator estimator, Trial trial, List<Span> unusable) {
    double least = Double.POSITIVE_INFINITY;
    double bestLow = LOW_EDGES[0];
    double bestShortest = SHORTEST[0];
    int bestCurve = 0;
    for (double low : LOW_EDGES) {
      List<float[]> curves = curves(estimator, trial.training(), low, unusable);
      for (int c = 0; c < curves.size(); c++) {
        for (double shortest : SHORTEST) {
          double[] beats = estimator.beats(curves.get(c), shortest);
          double error = metrics(trial.training(), beats, unusable).getOrDefault("mae", Double.NaN);
          if (error < least) {
            least = error;
            bestLow = low;
            bestShortest = shortest;
            bestCurve = c;
          }
        }
      }
    }
    float[] curve = curves(estimator, trial.test(), bestLow, unusable).get(bestCurve);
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
      Estimator estimator, Bag bag, double low, List<Span> unusable) {
    float[][] channels = Preprocessing.at(Estimator.RATE).withBand(low, 10).apply(bag.segment());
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
