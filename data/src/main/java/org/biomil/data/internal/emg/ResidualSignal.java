package org.biomil.data.internal.emg;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.biomil.data.internal.dsp.SignalMath;

/**
 * A signal from which firings are subtracted, and to which they can be given back. It keeps each
 * shape's correlation with the residual up to date, so trying a firing costs next to nothing.
 */
final class ResidualSignal {
  /** No unit fires twice within this many samples. */
  static final int REFRACTORY = 100;

  /** The least energy, in units of the noise variance, that a firing must explain. */
  private static final double LEAST_GAIN = 25;

  /** The least size of a firing, relative to its shape. */
  private static final double LEAST_SIZE = 0.6;

  /**
   * One potential.
   *
   * @param unit an index into the shapes
   * @param scale its size relative to the shape
   */
  record Firing(int unit, double time, double scale) {
    int sample() {
      return (int) Math.round(time);
    }
  }

  private final List<SpikeShape> shapes;
  private final float[] residual;
  private final float[][] correlations;
  private final float[][][] overlaps;
  private final byte[][] refractory;
  private final NavigableSet<Firing> firings =
      new TreeSet<>(Comparator.comparingDouble(Firing::time).thenComparingInt(Firing::unit));
  private double explained;

  ResidualSignal(float[] signal, List<SpikeShape> shapes) {
    this.shapes = List.copyOf(shapes);
    residual = signal.clone();
    correlations = shapes.stream().map(shape -> shape.correlate(signal)).toArray(float[][]::new);
    overlaps =
        shapes.stream()
            .map(
                placed ->
                    shapes.stream()
                        .map(s -> SpikeEpochs.trim(s.overlap(placed)))
                        .toArray(float[][]::new))
            .toArray(float[][][]::new);
    refractory = new byte[shapes.size()][signal.length];
  }

  List<SpikeShape> shapes() {
    return shapes;
  }

  float[] residual() {
    return residual;
  }

  /** The sum of the {@link #gain}s of the firings, each at the time it was subtracted. */
  double explained() {
    return explained;
  }

  /** The firings from sample {@code from} up to {@code to}, in time order. */
  List<Firing> between(int from, int to) {
    return new ArrayList<>(firings.subSet(new Firing(0, from, 0), new Firing(0, to, 0)));
  }

  /** The firings of one unit, in time order. */
  List<Firing> of(int unit) {
    return firings.stream().filter(firing -> firing.unit == unit).toList();
  }

  boolean contains(Firing firing) {
    return firings.contains(firing);
  }

  boolean isRefractory(Firing candidate) {
    return refractory[candidate.unit][candidate.sample()] > 0;
  }

  void subtract(Firing firing) {
    explained += gain(firing);
    firings.add(firing);
    apply(firing, 1);
  }

  void restore(Firing firing) {
    firings.remove(firing);
    apply(firing, -1);
    explained -= gain(firing);
  }

  private void apply(Firing firing, int sign) {
    SpikeEpochs.add(residual, firing.time, shapes.get(firing.unit).wave(), -sign * firing.scale);
    for (int unit = 0; unit < correlations.length; unit++) {
      SpikeEpochs.add(
          correlations[unit], firing.time, overlaps[firing.unit][unit], -sign * firing.scale);
    }
    byte[] blocked = refractory[firing.unit];
    for (int t = firing.sample() - REFRACTORY; t <= firing.sample() + REFRACTORY; t++) {
      blocked[t] = (byte) (blocked[t] + sign);
    }
  }

  /**
   * The energy that subtracting {@code firing} would remove, less a price for being there and one
   * for differing in size from its shape.
   */
  double gain(Firing firing) {
    double energy = shapes.get(firing.unit).energy();
    double product = SpikeEpochs.cut(correlations[firing.unit], firing.time, 0)[0];
    double scale = firing.scale;
    return 2 * scale * product - energy * (scale * scale + (scale - 1) * (scale - 1)) - LEAST_GAIN;
  }

  /** The firings of {@code unit} that would pay, one at each peak of its correlation. */
  List<Firing> candidates(int unit, int from, int to) {
    float[] products = correlations[unit];
    double energy = shapes.get(unit).energy();
    float least =
        (float)
            Math.max(LEAST_SIZE * energy, Math.sqrt(2 * energy * (energy + LEAST_GAIN)) - energy);
    List<Firing> found = new ArrayList<>();
    int end = Math.min(to, products.length - NeedleSignal.MARGIN);
    int start = Math.max(from, NeedleSignal.MARGIN);
    for (int t = above(products, least, start, end);
        t < end;
        t = above(products, least, t + 1, end)) {
      float product = products[t];
      if (product > products[t - 1] && product >= products[t + 1] && refractory[unit][t] == 0) {
        Firing firing =
            new Firing(unit, t + SignalMath.vertex(products, t), (1 + product / energy) / 2);
        if (gain(firing) > 0) {
          found.add(firing);
        }
      }
    }
    return found;
  }

  private static int above(float[] x, float level, int from, int to) {
    for (int t = from; t < to; t++) {
      if (x[t] > level) {
        return t;
      }
    }
    return to;
  }

  /**
   * How clearly a subtracted firing is there: the logarithm of the energy under it before, over
   * that after. It is low for a potential that only takes the edge off something unknown.
   */
  double evidence(Firing firing) {
    SpikeShape shape = shapes.get(firing.unit);
    double left = shape.energyUnder(residual, firing.sample());
    double removed = gain(firing) + LEAST_GAIN + 2 * firing.scale * firing.scale * shape.energy();
    return evidence(shape, left, removed);
  }

  private static double evidence(SpikeShape shape, double left, double removed) {
    return Math.log1p(Math.max(0, removed) / Math.max(left, shape.coreLength() / 2.0));
  }

  /** The {@link #evidence} that a candidate would have. */
  double promise(Firing candidate) {
    SpikeShape shape = shapes.get(candidate.unit);
    double removed = gain(candidate) + LEAST_GAIN;
    return evidence(shape, shape.energyUnder(residual, candidate.sample()) - removed, removed);
  }

  /** The signal around a subtracted firing, without the other firings. */
  float[] epoch(Firing firing) {
    float[] epoch = SpikeEpochs.cut(residual, firing.time, SpikeShape.REACH);
    SpikeEpochs.add(epoch, SpikeShape.REACH, shapes.get(firing.unit).wave(), firing.scale);
    return epoch;
  }
}
