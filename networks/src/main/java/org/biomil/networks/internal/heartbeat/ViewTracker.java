package org.biomil.networks.internal.heartbeat;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.biomil.data.internal.beats.Pairing;
import org.biomil.data.internal.beats.SensorDelay;
import org.biomil.data.internal.dsp.SignalMath;

/**
 * Finds beats in all views of an excerpt together. A first sequence comes from the dictionaries,
 * and is refined with the {@link LocalTemplate} of its own beats. That is done twice: from the
 * trained beat and pace, which find the faintest beats, and from the detector's ratios at any pace,
 * which survive a change of posture or of rate.
 */
final class ViewTracker implements BeatTracker {
  private static final int PASSES = 3;

  /** The beats from which a local shape counts as much as the trained beat, and as the ratios. */
  private static final double TRAINED_BEATS = 15;

  private static final double RATIO_BEATS = 1.5;

  /** By how much one track must beat the one that is preferred. */
  private static final double CLEARLY = 1.05;

  /** The likeness to the trained beat that shows the posture of training. */
  private static final double SAME_POSTURE = 0.65;

  /** A median match that no track reaches by fitting noise. */
  private static final double BEYOND_DOUBT = 0.7;

  /** Two tracks are one if this share of their beats agree within these seconds. */
  private static final double SAME_SHARE = 0.85;

  private static final double SAME_SECONDS = 0.06;

  /** Against irregularity, evidence weighs this much times its signal-to-noise ratio. */
  private static final double WEIGHT = 14;

  /** The weight before any local shape is known, and the bounds after that. */
  private static final double FIRST_WEIGHT = 8;

  private static final double LEAST_WEIGHT = 4;
  private static final double MOST_WEIGHT = 35;

  /** The envelope of noise has taller peaks than its waveform, by about this much clarity. */
  private static final double SKEW = 0.4;

  /** A match that noise does not reach, and the share of it that is as good. */
  private static final double PLAIN_MATCH = 0.6;

  private static final double AS_WELL = 0.9;

  /** A track moves to a burst that matches this many times as well, give or take these ticks. */
  private static final double OTHER_BURST = 1.2;

  private static final int NEAR = 3;

  /** The least say of the waveform, and the fewest beats, for such a move. */
  private static final double TRUSTED_WAVE = 0.7;

  private static final int MANY_BEATS = 8;

  private final List<Confidences> views;
  private final RhythmPrior expectation;
  private final double threshold;
  private final HeartbeatAnalysis analysis;
  private final float[][] ratios;
  private final float[][] trained;

  ViewTracker(List<Confidences> views, RhythmPrior expectation, double threshold) {
    this.views = views;
    this.expectation = expectation;
    this.threshold = threshold;
    analysis = views.get(0).excerpt().analysis();
    ratios = views.stream().map(Confidences::evidence).toArray(float[][]::new);
    trained = views.stream().map(Confidences::trainedMatch).toArray(float[][]::new);
  }

  @Override
  public Track track(int from, int length) {
    Track asTrained =
        start(
            from,
            evidence(trained, from, length),
            TRAINED_BEATS,
            IntervalCost.near(expectation.interval()));
    Track fromRatios =
        start(from, evidence(ratios, from, length), RATIO_BEATS, IntervalCost.UNINFORMED);
    boolean ratiosWin = ratiosWin(asTrained, fromRatios, from, length);
    return onTrainedBurst(ratiosWin ? fromRatios : asTrained, from, length);
  }

  /**
   * The ratios' track is free to fit noise, and so looks the better one on a faint signal. While
   * the sensor lies as in training, it must therefore be beyond doubt, unless a beat that was clear
   * in training is now lost.
   */
  private boolean ratiosWin(Track asTrained, Track fromRatios, int from, int length) {
    double[] beats = times(asTrained);
    boolean moved =
        views.stream().allMatch(v -> v.likenessToTraining(from, asTrained.beats()) < SAME_POSTURE);
    // At over twice the pace of training, the trained beat spans several and cannot place them.
    boolean crowded =
        beats.length * expectation.interval() * analysis.oversampling() > 2.0 * length;
    if (moved || crowded) {
      return CLEARLY * worth(fromRatios) > worth(asTrained);
    }
    boolean lost = expectation.leniency() == 0 && 2 * beats.length < asTrained.beats().length;
    return worth(fromRatios) > CLEARLY * worth(asTrained)
        && !shifted(beats, times(fromRatios))
        && (lost || EvidenceCurves.medianAt(fromRatios.match(), fromRatios.beats()) > BEYOND_DOUBT);
  }

  /**
   * At another pace the two bursts of a beat are another time apart, and the trained envelope may
   * fit the wrong one. Their waveforms differ, so the track moves to the burst whose waveform was
   * learned.
   */
  private Track onTrainedBurst(Track track, int from, int length) {
    Excerpt excerpt = views.get(0).excerpt();
    int[] at = track.beats();
    if (views.size() == 1
        || views.get(0).fitted().weight() < TRUSTED_WAVE
        || at.length < MANY_BEATS) {
      return track;
    }
    float[] wave =
        EvidenceCurves.standardised(
            Arrays.copyOfRange(trained[0], from, from + length), analysis.rate());
    int near = excerpt.samples(NEAR);
    IntFunction<int[]> moved =
        lag ->
            Arrays.stream(at)
                .map(b -> b + lag)
                .filter(b -> b >= 0 && b < length)
                .map(b -> EvidenceCurves.highest(wave, b - near, b + near + 1))
                .toArray();
    int reach = (int) SignalMath.median(EvidenceCurves.intervals(at)) / 2;
    int best =
        IntStream.rangeClosed(-reach / near, reach / near)
            .mapToObj(step -> step * near)
            .max(Comparator.comparingDouble(lag -> EvidenceCurves.medianAt(wave, moved.apply(lag))))
            .orElse(0);
    double least =
        Math.max(PLAIN_MATCH, OTHER_BURST * EvidenceCurves.medianAt(wave, moved.apply(0)));
    return Math.abs(best) > Pairing.TOLERANCE * analysis.rate()
            && EvidenceCurves.medianAt(wave, moved.apply(best)) > least
        ? refine(from, wave, RATIO_BEATS, moved.apply(best))
        : track;
  }

  /** Whether {@code others} are the same beats, only marked at another wave or burst. */
  private static boolean shifted(double[] beats, double[] others) {
    double delay = SensorDelay.between(beats, others);
    double[] moved = Arrays.stream(beats).map(time -> time + delay).toArray();
    long paired =
        Arrays.stream(Pairing.of(moved, others, SAME_SECONDS)).filter(b -> b >= 0).count();
    return Math.abs(delay) > Pairing.TOLERANCE && paired >= SAME_SHARE * others.length;
  }

  /** The seconds of the believed beats. */
  private double[] times(Track track) {
    return IntStream.range(0, track.good().length)
        .filter(b -> track.good()[b])
        .mapToDouble(b -> track.beats()[b] / analysis.rate())
        .toArray();
  }

  /** Between the sum and the mean of the believed beats' squared matches, to favour no pace. */
  private static double worth(Track track) {
    double sum = 0;
    for (int b = 0; b < track.good().length; b++) {
      sum += track.good()[b] ? Math.pow(Math.max(0, track.match()[track.beats()[b]]), 2) : 0;
    }
    return sum / Math.sqrt(Math.max(1, track.beats().length));
  }

  private Track start(int from, float[] evidence, double priorBeats, IntervalCost cost) {
    return refine(
        from, evidence, priorBeats, choose(ticks(evidence), evidence, FIRST_WEIGHT, cost));
  }

  private Track refine(int from, float[] evidence, double priorBeats, int[] first) {
    int[] at = first;
    int[] before = new int[0];
    float[] match = evidence;
    float[] both = new float[evidence.length];
    float[] blended = new float[evidence.length];
    for (int pass = 0;
        pass < PASSES && at.length >= FEWEST_BEATS && !Arrays.equals(at, before);
        pass++) {
      float[][] matches = localMatches(from, evidence.length, at);
      match = mean(matches, from, v -> 1 / usualPeak(matches[v]));
      double share = at.length / (at.length + priorBeats);
      double peak = usualPeak(match);
      for (int i = 0; i < both.length; i++) {
        both[i] = (float) (share * match[i] / peak + (1 - share) * Math.min(1, evidence[i]));
        blended[i] =
            (float) Math.max(-1, Math.min(1, share * match[i] + (1 - share) * peak * evidence[i]));
      }
      before = at;
      int[] known =
          Arrays.stream(withSkipped(at, matches[0]))
              .map(i -> i / analysis.oversampling())
              .toArray();
      float[] ticks = ticks(both);
      SideLobes.remove(ticks, known);
      at = choose(ticks, both, weight(peak), IntervalCost.after(known));
    }
    return new Track(at, believed(blended, at), both, match);
  }

  /** The weight of evidence whose beats correlate with their local shape by {@code match}. */
  private static double weight(double match) {
    double signalToNoise = match * match / Math.max(Double.MIN_NORMAL, 1 - match * match);
    return Math.max(LEAST_WEIGHT, Math.min(MOST_WEIGHT, WEIGHT * signalToNoise));
  }

  /**
   * Adds a beat midway in each interval if the waveform matches as well there as at the beats, for
   * then the sequence took every other one. An envelope could not tell that from a second burst.
   */
  private int[] withSkipped(int[] at, float[] match) {
    Excerpt excerpt = views.get(0).excerpt();
    int[] middles = new int[at.length - 1];
    Arrays.setAll(
        middles,
        b ->
            EvidenceCurves.highest(
                match, (3 * at[b] + 2 * at[b + 1]) / 5, (2 * at[b] + 3 * at[b + 1]) / 5));
    double usual = EvidenceCurves.medianAt(match, at);
    boolean skips =
        !excerpt.view().envelope()
            && usual > PLAIN_MATCH
            && EvidenceCurves.medianAt(match, middles) > AS_WELL * usual
            && SignalMath.median(EvidenceCurves.intervals(at))
                >= 2 * excerpt.samples(IntervalCost.SHORTEST);
    return skips
        ? IntStream.concat(Arrays.stream(at), Arrays.stream(middles)).sorted().toArray()
        : at;
  }

  private boolean[] believed(float[] match, int[] at) {
    if (!analysis.mask() || at.length < FEWEST_BEATS) {
      boolean[] all = new boolean[analysis.mask() ? 0 : at.length];
      Arrays.fill(all, true);
      return all;
    }
    double skew = views.stream().anyMatch(view -> view.excerpt().view().envelope()) ? SKEW : 0;
    return BeatPlausibility.of(
        match, at, BeatPlausibility.chance(match, at) + skew - expectation.leniency());
  }

  /** The best sequence in {@code ticks}, with each beat on its highest sample of {@code curve}. */
  private int[] choose(float[] ticks, float[] curve, double weight, IntervalCost cost) {
    return Arrays.stream(BeatSequence.choose(ticks, threshold, weight, cost))
        .map(tick -> highest(curve, tick))
        .toArray();
  }

  private float[] ticks(float[] curve) {
    float[] ticks = new float[(curve.length - 1) / analysis.oversampling() + 1];
    for (int tick = 0; tick < ticks.length; tick++) {
      ticks[tick] = curve[highest(curve, tick)];
    }
    return ticks;
  }

  private int highest(float[] curve, int tick) {
    return EvidenceCurves.highest(
        curve, tick * analysis.oversampling(), (tick + 1) * analysis.oversampling());
  }

  /** A stretch of the views' curves as one, which is about 1 at a usual beat. */
  private float[] evidence(float[][] curves, int from, int length) {
    float[][] parts = new float[curves.length][];
    Arrays.setAll(
        parts,
        v ->
            EvidenceCurves.standardised(
                Arrays.copyOfRange(curves[v], from, from + length), analysis.rate()));
    return EvidenceCurves.standardised(mean(parts, from, v -> 1), analysis.rate());
  }

  private float[][] localMatches(int from, int length, int[] at) {
    return views.stream()
        .map(view -> new LocalTemplate(view.excerpt(), from, length, at).correlate())
        .toArray(float[][]::new);
  }

  private double usualPeak(float[] match) {
    return Math.max(0.1, EvidenceCurves.usualPeak(match, analysis.rate()));
  }

  /** The mean of the views that are still at each sample, by their weights times {@code scale}. */
  private float[] mean(float[][] curves, int from, IntToDoubleFunction scale) {
    float[] sum = new float[curves[0].length];
    float[] total = new float[sum.length];
    for (int v = 0; v < curves.length; v++) {
      boolean[] still = views.get(v).excerpt().stillness().still();
      float weight = (float) (views.get(v).fitted().weight() * scale.applyAsDouble(v));
      for (int i = 0; i < sum.length; i++) {
        sum[i] += still[from + i] ? weight * curves[v][i] : 0;
        total[i] += still[from + i] ? weight : 0;
      }
    }
    for (int i = 0; i < sum.length; i++) {
      sum[i] /= total[i];
    }
    return sum;
  }
}
