package org.biomil.data.internal.emg;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.MotorUnitTrain;
import org.biomil.data.internal.emg.Peeling.Firing;

/**
 * Finds the motor units of one needle channel. Each round seeds shapes in what is still
 * unexplained, matches all shapes against the signal, and keeps those that fire as one unit would.
 * Large units come first, and subtracting them uncovers the small ones.
 */
public final class Decomposer {
  private static final int ROUNDS = 3;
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
    return Templates.measure(
        signal.wide(), tracked(signal.spikes(), confirmed(signal.spikes())), start);
  }

  /** The units that their shapes alone, with no help from timing, show to fire plausibly. */
  private static List<Train> confirmed(float[] spikes) {
    List<Train> trains = List.of();
    for (int round = 0; round < ROUNDS; round++) {
      List<SpikeShape> shapes = new ArrayList<>(shapes(trains));
      if (!shapes.addAll(Seeds.find(spikes, without(spikes, trains), shapes(trains)))) {
        break;
      }
      trains = review(Pursuit.of(spikes, shapes));
      trains = review(Pursuit.of(spikes, shapes(trains)));
      trains = trains.stream().filter(train -> train.pattern().isPlausible()).toList();
    }
    return trains;
  }

  private static List<SpikeShape> shapes(List<Train> trains) {
    return trains.stream().map(Train::shape).limit(MOST_SHAPES).toList();
  }

  private static List<Train> review(Peeling peeling) {
    return splitMixed(
        Duplicates.resolve(
            IntStream.range(0, peeling.shapes().size())
                .boxed()
                .flatMap(unit -> Train.sure(peeling, unit).stream())
                .toList()));
  }

  private static List<Train> splitMixed(List<Train> trains) {
    List<Train> result = new ArrayList<>();
    for (Train train : trains) {
      FiringPattern pattern = train.pattern();
      boolean mixed = pattern.early() > MIXED && pattern.count() >= 3 * FiringPattern.FEWEST;
      List<Train> halves = mixed ? train.split() : List.of();
      boolean better =
          halves.size() == 2
              && (!pattern.isPlausible()
                  || halves.stream().anyMatch(h -> h.pattern().steady() > pattern.steady()));
      result.addAll(better ? halves : List.of(train));
    }
    return result;
  }

  private static float[] without(float[] spikes, List<Train> trains) {
    float[] residual = spikes.clone();
    for (Train train : trains) {
      for (double time : train.times()) {
        Epochs.add(residual, time, train.shape().wave(), -1);
      }
    }
    return residual;
  }

  /** The firings of confirmed units, now with the help of their rhythm. */
  private static List<double[]> tracked(float[] spikes, List<Train> trains) {
    Peeling peeling = Pursuit.of(spikes, shapes(trains));
    Pursuit.resolveOverlaps(peeling);
    int units = peeling.shapes().size();
    for (int turn = 0; turn < SWEEPS * units; turn++) {
      Tracker.track(peeling, turn % units, trains.get(turn % units).pattern());
    }
    return IntStream.range(0, units)
        .mapToObj(unit -> peeling.of(unit).stream().mapToDouble(Firing::time).toArray())
        .filter(times -> FiringPattern.of(times).isPlausible())
        .toList();
  }
}
