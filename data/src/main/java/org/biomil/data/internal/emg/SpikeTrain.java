package org.biomil.data.internal.emg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.biomil.data.internal.dsp.SignalMath;
import org.biomil.data.internal.emg.ResidualSignal.Firing;

/**
 * A supposed motor unit: a shape, and when it was seen.
 *
 * @param times in rising order
 * @param epochs the signal around each of those times
 */
record SpikeTrain(SpikeShape shape, double[] times, List<float[]> epochs) {
  private static final int MOST_AVERAGED = 64;
  private static final double SURE = 0.8;

  /** The firings of {@code unit} that are clearly there, or nothing if they are too few. */
  static List<SpikeTrain> sure(ResidualSignal peeling, int unit) {
    List<Firing> sure = peeling.of(unit).stream().filter(f -> peeling.evidence(f) > SURE).toList();
    return of(
        sure.stream().mapToDouble(Firing::time).toArray(),
        sure.stream().map(peeling::epoch).toList());
  }

  /** The train of one epoch for each time, or nothing if they are too few. */
  static List<SpikeTrain> of(double[] times, List<float[]> epochs) {
    if (times.length < FiringPattern.FEWEST / 2) {
      return List.of();
    }
    SpikeShape shape = shapeOf(epochs);
    double offset = shape.offset();
    return List.of(
        new SpikeTrain(
            shape, Arrays.stream(times).map(t -> t + offset).toArray(), shifted(epochs, offset)));
  }

  private static List<float[]> shifted(List<float[]> epochs, double by) {
    return by == 0
        ? epochs
        : epochs.stream()
            .map(e -> SpikeEpochs.cut(e, SpikeShape.REACH + by, SpikeShape.REACH))
            .toList();
  }

  /** The shape that aligned {@code epochs} share. */
  static SpikeShape shapeOf(List<float[]> epochs) {
    List<float[]> some = SpikeEpochs.sample(epochs, MOST_AVERAGED);
    return new SpikeShape(SpikeEpochs.average(some), 1.5 / Math.sqrt(some.size()));
  }

  FiringPattern pattern() {
    return FiringPattern.of(times);
  }

  /** The times of the shape's largest peak. */
  double[] peakTimes() {
    float[] sizes = new float[shape.wave().length];
    int peak = 0;
    for (int t = 0; t < sizes.length; t++) {
      sizes[t] = Math.abs(shape.wave()[t]);
      peak = sizes[t] > sizes[peak] ? t : peak;
    }
    double lag = peak + SignalMath.vertex(sizes, peak) - SpikeShape.REACH;
    return Arrays.stream(times).map(time -> time + lag).toArray();
  }

  /** Both trains as one, aligned with this. */
  SpikeTrain merge(SpikeTrain other) {
    double lag = shape.compare(other.shape).lag();
    double[] all =
        DoubleStream.concat(Arrays.stream(times), Arrays.stream(other.times).map(t -> t + lag))
            .toArray();
    List<float[]> both = new ArrayList<>(epochs);
    both.addAll(shifted(other.epochs, lag));
    List<Integer> order = new ArrayList<>();
    for (int i :
        IntStream.range(0, all.length)
            .boxed()
            .sorted((a, b) -> Double.compare(all[a], all[b]))
            .toList()) {
      // The same potential may be in both trains.
      if (order.isEmpty()
          || all[i] - all[order.get(order.size() - 1)] > ResidualSignal.REFRACTORY) {
        order.add(i);
      }
    }
    return of(
            order.stream().mapToDouble(i -> all[i]).toArray(),
            order.stream().map(both::get).toList())
        .stream()
        .findFirst()
        .orElse(this);
  }

  /** Two trains of the firings that differ most in shape: 2-means from the principal component. */
  List<SpikeTrain> split() {
    List<float[]> deviations = new ArrayList<>();
    for (float[] epoch : epochs) {
      float[] deviation = epoch.clone();
      for (int t = 0; t < deviation.length; t++) {
        deviation[t] = shape.wave()[t] == 0 ? 0 : deviation[t] - shape.wave()[t];
      }
      deviations.add(deviation);
    }
    float[] axis = deviations.get(deviations.size() / 2);
    for (int step = 0; step < 12; step++) {
      axis = principalStep(deviations, axis);
    }
    float[] direction = axis;
    double[] scores = deviations.stream().mapToDouble(d -> SignalMath.dot(d, direction)).toArray();
    double cut = Arrays.stream(scores).average().orElse(0);
    for (int step = 0; step < 4; step++) {
      double at = cut;
      cut =
          (SignalMath.median(Arrays.stream(scores).filter(s -> s < at).toArray())
                  + SignalMath.median(Arrays.stream(scores).filter(s -> s >= at).toArray()))
              / 2;
    }
    double boundary = cut;
    List<SpikeTrain> halves = new ArrayList<>();
    for (boolean low : new boolean[] {true, false}) {
      int[] half =
          IntStream.range(0, times.length).filter(i -> (scores[i] < boundary) == low).toArray();
      halves.addAll(
          of(
              Arrays.stream(half).mapToDouble(i -> times[i]).toArray(),
              Arrays.stream(half).mapToObj(epochs::get).toList()));
    }
    return halves;
  }

  /** A power iteration on rows of equal length, so that a few superpositions cannot steer it. */
  private static float[] principalStep(List<float[]> rows, float[] axis) {
    float[] next = new float[axis.length];
    double length = Math.sqrt(SignalMath.dot(axis, axis)) + 1e-9;
    for (float[] row : rows) {
      float weight =
          (float) (SignalMath.dot(row, axis) / length / (SignalMath.dot(row, row) + 1e-9));
      for (int t = 0; t < next.length; t++) {
        next[t] += weight * row[t];
      }
    }
    return next;
  }
}
