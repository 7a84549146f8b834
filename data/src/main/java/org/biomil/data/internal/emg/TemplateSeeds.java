package org.biomil.data.internal.emg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.internal.dsp.SignalMath;

/**
 * Proposes the shapes of units that are not yet known: spikes that recur with little change. A
 * superposition never looks the same twice, so it has no close neighbours and seeds nothing.
 */
final class TemplateSeeds {
  private static final double THRESHOLD = 4.5;
  private static final int SEPARATION = 20;
  private static final int REACH = 25;
  private static final int MOST_SPIKES = 1500;
  private static final int NEIGHBOURS = 5;
  private static final int MOST_SEEDS = 10;
  private static final double WIDEST = 0.2;
  private static final double SAME_SHAPE = 0.04;

  /** A seed takes the spikes within this many times the radius of its neighbours. */
  private static final double CLAIM = 2;

  private record Spike(double time, float[] wave, double energy) {
    static Spike of(double time, float[] wave) {
      return new Spike(time, wave, SignalMath.dot(wave, wave));
    }

    double distance(Spike other) {
      return 1 - 2 * SignalMath.dot(wave, other.wave) / (energy + other.energy);
    }
  }

  private TemplateSeeds() {}

  /** New shapes in {@code residual}, the part of {@code signal} that {@code known} leave. */
  static List<SpikeShape> find(float[] signal, float[] residual, List<SpikeShape> known) {
    List<Spike> spikes = new ArrayList<>(SpikeEpochs.sample(detect(signal, residual), MOST_SPIKES));
    spikes.sort(Comparator.comparingDouble(Spike::energy));
    double[] radii = radii(spikes);
    boolean[] claimed = new boolean[spikes.size()];
    List<SpikeShape> all = new ArrayList<>(known);
    for (int centre : densestFirst(radii)) {
      if (claimed[centre] || all.size() == known.size() + MOST_SEEDS) {
        continue;
      }
      int[] core = within(spikes, spikes.get(centre), radii[centre] + 1e-6);
      if (Arrays.stream(core).filter(i -> !claimed[i]).count() < NEIGHBOURS) {
        continue;
      }
      Spike mean =
          Spike.of(
              0,
              SpikeEpochs.average(Arrays.stream(core).mapToObj(i -> spikes.get(i).wave).toList()));
      List<float[]> epochs = new ArrayList<>();
      for (int i : within(spikes, mean, Math.max(0.01, CLAIM * radii[centre]))) {
        claimed[i] = true;
        epochs.add(SpikeEpochs.cut(residual, spikes.get(i).time, SpikeShape.REACH));
      }
      if (epochs.size() >= NEIGHBOURS) {
        SpikeShape shape = SpikeTrain.shapeOf(epochs);
        if (all.stream().allMatch(other -> shape.compare(other).distance() > SAME_SHAPE)) {
          all.add(shape);
        }
      }
    }
    return all.subList(known.size(), all.size());
  }

  /** Peaks of the residual, but for what is left of potentials that are already explained. */
  private static List<Spike> detect(float[] signal, float[] residual) {
    float[] sizes = new float[residual.length];
    for (int i = 0; i < sizes.length; i++) {
      sizes[i] = Math.abs(residual[i]) > THRESHOLD / 2 ? Math.abs(residual[i]) : 0;
    }
    List<Spike> spikes = new ArrayList<>();
    for (int peak : SignalMath.peaks(sizes, SEPARATION)) {
      if (sizes[peak] > THRESHOLD && peak >= REACH && peak < sizes.length - REACH) {
        double time = peak + SignalMath.vertex(sizes, peak);
        Spike spike = Spike.of(time, SpikeEpochs.cut(residual, time, REACH));
        if (2 * spike.energy > SpikeEpochs.energy(signal, peak - REACH, peak + REACH)) {
          spikes.add(spike);
        }
      }
    }
    return spikes;
  }

  /** Each spike's distance to the farthest of its nearest neighbours. They are sorted by energy. */
  private static double[] radii(List<Spike> spikes) {
    double[][] nearest = new double[spikes.size()][NEIGHBOURS];
    Arrays.stream(nearest).forEach(row -> Arrays.fill(row, 1));
    for (int i = 0; i < nearest.length; i++) {
      Spike spike = spikes.get(i);
      for (int j = i + 1; j < nearest.length && spikes.get(j).energy < 1.6 * spike.energy; j++) {
        double distance = spike.distance(spikes.get(j));
        insert(nearest[i], distance);
        insert(nearest[j], distance);
      }
    }
    return Arrays.stream(nearest).mapToDouble(row -> row[NEIGHBOURS - 1]).toArray();
  }

  private static void insert(double[] sorted, double value) {
    for (int i = sorted.length - 1; i >= 0 && sorted[i] > value; i--) {
      sorted[i] = i > 0 ? Math.max(value, sorted[i - 1]) : value;
    }
  }

  private static List<Integer> densestFirst(double[] radii) {
    return IntStream.range(0, radii.length)
        .filter(i -> radii[i] < WIDEST)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> radii[i]))
        .toList();
  }

  private static int[] within(List<Spike> spikes, Spike centre, double radius) {
    return IntStream.range(0, spikes.size())
        .filter(i -> centre.distance(spikes.get(i)) <= radius)
        .toArray();
  }
}
