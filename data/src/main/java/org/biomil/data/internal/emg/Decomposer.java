package org.biomil.data.internal.emg;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.MotorUnitTrain;
import org.biomil.data.internal.emg.ResidualSignal.Firing;

/**
 * Finds the motor units of one needle channel. Each round seeds shapes in what is still
 * unexplained, matches all shapes against the signal, and keeps those that fire as one unit would.
 * Large units come first, and subtracting them uncovers the small ones. A second search, in a lower
 * band, finds the blunt potentials of units with no fibre near the needle.
 */
public final class Decomposer {
  private static final double SHARP_LOW_HZ = 700;
  private static final double SHARP_HIGH_HZ = 2500;
  private static final int SHARP_ROUNDS = 3;
  private static final double BLUNT_LOW_HZ = 200;
  private static final double BLUNT_HIGH_HZ = 700;
  private static final int BLUNT_ROUNDS = 2;
  private static final double ALIKE_SPIKES = 0.2;
  private static final double ALIKE_POTENTIALS = 0.08;
  private static final int SWEEPS = 2;
  private static final int MOST_SHAPES = 24;

  /** A train with more early firings than this may hold two units. */
  private static final double MIXED = 0.1;

  private Decomposer() {}

  /**
   * The units in {@code microvolts}, the largest first. NaN marks a missing sample.
   *
   * @param start the time of the first sample, in seconds
   */
  public static List<MotorUnitTrain> decompose(double[] microvolts, double rate, double start) {
    NeedleSignal signal = NeedleSignal.of(microvolts, rate);
    float[] wide = signal.wide();
    List<double[]> firings =
        new ArrayList<>(find(signal.spikes(wide, SHARP_LOW_HZ, SHARP_HIGH_HZ), SHARP_ROUNDS));
    float[] rest = Templates.without(wide, firings);
    firings.addAll(find(signal.spikes(rest, BLUNT_LOW_HZ, BLUNT_HIGH_HZ), BLUNT_ROUNDS));
    List<SpikeTrain> trains =
        firings.stream().flatMap(times -> Templates.inWideBand(wide, times).stream()).toList();
    return Templates.measure(wide, DuplicateTrains.resolve(trains, ALIKE_POTENTIALS), start);
  }

  private static List<double[]> find(float[] spikes, int rounds) {
    return tracked(spikes, confirmed(spikes, rounds));
  }

  /** The units that their shapes alone, with no help from timing, show to fire plausibly. */
  private static List<SpikeTrain> confirmed(float[] spikes, int rounds) {
    List<SpikeTrain> trains = List.of();
    for (int round = 0; round < rounds; round++) {
      List<SpikeShape> shapes = new ArrayList<>(shapes(trains));
      if (!shapes.addAll(TemplateSeeds.find(spikes, without(spikes, trains), shapes(trains)))) {
        break;
      }
      int known = trains.size();
      trains = review(MatchingPursuit.of(spikes, shapes));
      trains = review(MatchingPursuit.of(spikes, shapes(trains)));
      trains = trains.stream().filter(train -> train.pattern().isPlausible()).toList();
      if (trains.size() == known) {
        break;
      }
    }
    return trains;
  }

  private static List<SpikeShape> shapes(List<SpikeTrain> trains) {
    return trains.stream().map(SpikeTrain::shape).limit(MOST_SHAPES).toList();
  }

  private static List<SpikeTrain> review(ResidualSignal peeling) {
    return splitMixed(
        DuplicateTrains.resolve(
            IntStream.range(0, peeling.shapes().size())
                .boxed()
                .flatMap(unit -> SpikeTrain.sure(peeling, unit).stream())
                .toList(),
            ALIKE_SPIKES));
  }

  private static List<SpikeTrain> splitMixed(List<SpikeTrain> trains) {
    List<SpikeTrain> result = new ArrayList<>();
    for (SpikeTrain train : trains) {
      FiringPattern pattern = train.pattern();
      boolean mixed = pattern.early() > MIXED && pattern.count() >= 3 * FiringPattern.FEWEST;
      List<SpikeTrain> halves = mixed ? train.split() : List.of();
      boolean better =
          halves.size() == 2
              && (!pattern.isPlausible()
                  || halves.stream().anyMatch(h -> h.pattern().steady() > pattern.steady()));
      result.addAll(better ? halves : List.of(train));
    }
    return result;
  }

  private static float[] without(float[] spikes, List<SpikeTrain> trains) {
    float[] residual = spikes.clone();
    for (SpikeTrain train : trains) {
      for (double time : train.times()) {
        SpikeEpochs.add(residual, time, train.shape().wave(), -1);
      }
    }
    return residual;
  }

  /** The firings of confirmed units, now with the help of their rhythm. */
  private static List<double[]> tracked(float[] spikes, List<SpikeTrain> trains) {
    ResidualSignal peeling = MatchingPursuit.of(spikes, shapes(trains));
    MatchingPursuit.resolveOverlaps(peeling);
    int units = peeling.shapes().size();
    for (int turn = 0; turn < SWEEPS * units; turn++) {
      FiringTracker.track(peeling, turn % units, trains.get(turn % units).pattern());
    }
    return IntStream.range(0, units)
        .mapToObj(unit -> peeling.of(unit).stream().mapToDouble(Firing::time).toArray())
        .filter(times -> FiringPattern.of(times).isPlausible())
        .toList();
  }
}
