package org.biomil.data.internal.ecg;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.LongStream;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.dsp.SignalMath;

/**
 * The beats of about ten seconds, their timing, and which of them is typical: the one most like the
 * others, where a beat counts for more if it is narrow and on time. So in bigeminy, where half of
 * the beats are ectopic, the conducted ones still set the standard.
 */
final class BeatStrip {
  private static final double LONE_INTERVAL = 0.8;
  private static final double CUT_OFF = 0.1;
  private static final double ALIGNABLE = 0.6;
  private static final double LENIENCY = 0.25;

  private static final double SECONDS = 10;
  private static final double MOST_RATE = 2000;

  /** The channel in which the beats were found. */
  final float[] lead;

  final double rate;
  final int[] beats;
  final QrsComplexes complexes;

  /** The usual time between beats, in samples. */
  final double usual;

  /** The time since the previous beat; at an end of the signal, a guess. */
  final double[] before;

  /** The time until the next beat, likewise. */
  final double[] after;

  /** Whether the signal has no beat before this strip. */
  final boolean opens;

  /** Whether the signal has no beat after this strip. */
  final boolean closes;

  /** The index of the typical beat. */
  final int typical;

  private final double[] trust;

  /** Beats {@code from} up to {@code to} of {@code all}, which are those of the whole lead. */
  BeatStrip(float[] lead, double rate, int[] all, int from, int to) {
    this.lead = lead;
    this.rate = rate;
    beats = Arrays.copyOfRange(all, from, to);
    complexes = new QrsComplexes(lead, beats, rate);
    opens = from == 0;
    closes = to == all.length;
    usual = usual(beats, rate);
    before = each(i -> from + i == 0 ? Math.max(usual, beats[i]) : beats[i] - all[from + i - 1]);
    after =
        each(
            i ->
                from + i + 1 == all.length
                    ? Math.max(usual, lead.length - beats[i])
                    : all[from + i + 1] - beats[i]);
    double[] whole =
        each(
            i ->
                beats[i] > QrsComplexes.BEFORE * rate
                        && beats[i] < lead.length - QrsComplexes.AFTER * rate
                    ? 1
                    : CUT_OFF);
    trust =
        each(
            i ->
                whole[i]
                    * Math.pow(Math.max(0.5, Math.min(1.15, before[i] / usual)), 3)
                    * Math.pow(complexes.sharpness(i), 2));
    double[] support = each(j -> whole[j] * sum(i -> trust[i] * resemblance(i, j)));
    int best = 0;
    for (int j = 1; j < beats.length; j++) {
      best = support[j] > support[best] ? j : best;
    }
    typical = best;
  }

  /** Refuses a rate at which beats have no shape, or far too many samples. */
  static void checkRate(double rate) {
    if (!(rate >= BeatContext.LEAST_RATE && rate <= MOST_RATE)) {
      throw new BadInputException("crops=beats: expected a rate of 50 to 2000 Hz, found " + rate);
    }
  }

  /** The strips of channel {@code lead} or, if it has no beats, of the next that has any. */
  static List<BeatStrip> of(float[][] signal, int lead, double rate) {
    for (int tried = 0; tried < signal.length; tried++) {
      float[] guide = signal[(lead + tried) % signal.length];
      int[] beats = BeatFinder.find(guide, rate);
      if (beats.length > 0) {
        long count = Math.max(1, Math.min(beats.length, Math.round(guide.length / rate / SECONDS)));
        return LongStream.range(0, count)
            .mapToObj(
                s ->
                    new BeatStrip(
                        guide,
                        rate,
                        beats,
                        (int) (s * beats.length / count),
                        (int) ((s + 1) * beats.length / count)))
            .toList();
      }
    }
    return List.of();
  }

  /** The sample of beat {@code i}, moved to match the typical beat if the two are at all alike. */
  int aligned(int i) {
    return beats[i]
        + (complexes.similarity(i, typical) > ALIGNABLE ? complexes.lag(i, typical) : 0);
  }

  /** How much of the typical kind beat {@code i} is, above 0 and up to 1. */
  double typicality(int i) {
    return complexes.kinship(i, typical);
  }

  /** The weight of beat {@code i} in the mean typical beat. */
  double weight(int i) {
    return typicality(i) * trust[i];
  }

  /** One value per beat. */
  double[] each(IntToDoubleFunction value) {
    double[] values = new double[beats.length];
    Arrays.setAll(values, value);
    return values;
  }

  /** The sum of one value per beat. */
  double sum(IntToDoubleFunction value) {
    double sum = 0;
    for (int i = 0; i < beats.length; i++) {
      sum += value.applyAsDouble(i);
    }
    return sum;
  }

  /** More lenient than kinship, which sampling alone lowers for narrow beats but not wide ones. */
  private double resemblance(int i, int j) {
    double apart = (1 - complexes.similarity(i, j)) / LENIENCY;
    return 1 / (1 + apart * apart * apart * apart);
  }

  /** The median over pairs of intervals, since an early beat and its pause add up to two. */
  private static double usual(int[] beats, double rate) {
    if (beats.length < 3) {
      return beats.length == 2 ? beats[1] - beats[0] : LONE_INTERVAL * rate;
    }
    double[] pairs = new double[beats.length - 2];
    Arrays.setAll(pairs, i -> (beats[i + 2] - beats[i]) / 2.0);
    return SignalMath.median(pairs);
  }
}
