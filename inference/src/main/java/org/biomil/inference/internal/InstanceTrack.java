package org.biomil.inference.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.biomil.data.Span;
import org.biomil.networks.internal.Scores;

/** The instances of one unbroken stretch of signal, in time order. There is at least one. */
final class InstanceTrack {
  private final Scores.Instances instances;
  private final int[] order;
  private final Span span;

  private InstanceTrack(Scores.Instances instances, int[] order, Span span) {
    this.instances = instances;
    this.order = order;
    this.span = span;
  }

  /**
   * The tracks in {@code usable}. An instance speaks for no time further than {@code reach} seconds
   * from itself, so a longer silence ends a track too.
   */
  static List<InstanceTrack> of(Scores.Instances instances, List<Span> usable, double reach) {
    double[] starts = instances.starts();
    double[] ends = instances.ends();
    int[] order =
        IntStream.range(0, starts.length)
            .filter(i -> ends[i] > starts[i])
            .boxed()
            .sorted(Comparator.comparingDouble(i -> starts[i] + ends[i]))
            .mapToInt(i -> i)
            .toArray();
    InstanceTrack all = new InstanceTrack(instances, order, new Span(0, 0));
    List<InstanceTrack> tracks = new ArrayList<>();
    int next = 0;
    for (Span stretch : usable) {
      while (next < order.length && all.middle(next) < stretch.start()) {
        next++;
      }
      while (next < order.length && all.middle(next) < stretch.end()) {
        int from = next++;
        while (next < order.length
            && all.middle(next) < stretch.end()
            && starts[order[next]] - ends[order[next - 1]] <= 2 * reach) {
          next++;
        }
        Span span =
            new Span(
                Math.max(stretch.start(), starts[order[from]] - reach),
                Math.min(stretch.end(), ends[order[next - 1]] + reach));
        tracks.add(new InstanceTrack(instances, Arrays.copyOfRange(order, from, next), span));
      }
    }
    return tracks;
  }

  Span span() {
    return span;
  }

  int size() {
    return order.length;
  }

  /**
   * Where the time of an instance starts: halfway from the one before.
   *
   * @param filling whether it takes time outside its own span, as between beats
   */
  double start(int i, boolean filling) {
    double border = i == 0 ? span.start() : (middle(i - 1) + middle(i)) / 2;
    return filling ? border : Math.max(border, instances.starts()[order[i]]);
  }

  /** Likewise, where it ends. */
  double end(int i, boolean filling) {
    double border = i == size() - 1 ? span.end() : (middle(i) + middle(i + 1)) / 2;
    return filling ? border : Math.min(border, instances.ends()[order[i]]);
  }

  /**
   * The mean or else the greatest {@code score} of the rows within {@code seconds} around each
   * instance. At the ends of the track the window stops and does not shrink, so that they are no
   * noisier than the rest.
   */
  double[] pooled(ToDoubleFunction<double[]> score, double seconds, boolean mean) {
    double[] scores = new double[size()];
    Arrays.setAll(scores, i -> score.applyAsDouble(instances.scores()[order[i]]));
    if (seconds == 0) {
      return scores;
    }
    double[] pooled = new double[size()];
    for (int i = 0, from = 0, to = 0; i < pooled.length; i++) {
      double start =
          Math.max(span.start(), Math.min(middle(i) - seconds / 2, span.end() - seconds));
      while (from < i && middle(from) < start) {
        from++;
      }
      while (to <= i || (to < size() && middle(to) <= start + seconds)) {
        to++;
      }
      pooled[i] =
          mean
              ? StatUtils.sum(scores, from, to - from) / (to - from)
              : StatUtils.max(scores, from, to - from);
    }
    return pooled;
  }

  private double middle(int i) {
    return (instances.starts()[order[i]] + instances.ends()[order[i]]) / 2;
  }
}
