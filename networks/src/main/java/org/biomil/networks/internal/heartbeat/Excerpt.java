package org.biomil.networks.internal.heartbeat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.biomil.data.Segment;
import org.biomil.data.Span;
import org.biomil.data.internal.beats.ArtefactDetector;
import org.biomil.data.internal.dsp.SignalMath;
import org.biomil.networks.internal.kernels.DoubleRows;

/**
 * A few seconds to decide on, with the signal around them in one {@link BandView}. Training,
 * scoring and live streams all cut a signal into these, and each is computed from its own samples
 * alone.
 *
 * @param core the seconds to decide on
 * @param start the time of sample 0
 * @param source {@code [channel][sample]} that instances are cut from
 * @param flat the same after {@link SpectralWhitening}
 */
public record Excerpt(
    Span core,
    double start,
    HeartbeatAnalysis analysis,
    BandView view,
    float[][] source,
    float[][] flat,
    ArtefactDetector stillness) {
  static final double CORE_SECONDS = 6;
  static final double SECONDS_BEFORE = 11;
  static final double SECONDS_AFTER = 3;

  private static final double KNOCK_SECONDS = 0.2;
  private static final double LIMIT = 1.5;
  private static final double ENVELOPE_SECONDS = 0.05;

  /** How many excerpts cover {@code segment}. */
  public static int count(Segment segment) {
    return (int) Math.ceil((end(segment) - segment.start()) / CORE_SECONDS);
  }

  private static double end(Segment segment) {
    return Math.min(segment.end(), segment.recording().duration());
  }

  /** Reads and filters excerpt number {@code index} of {@code segment}. */
  static Excerpt of(Segment segment, int index, HeartbeatAnalysis analysis, BandView view) {
    double from = segment.start() + index * CORE_SECONDS;
    double to = segment.start() + (index + 1) * CORE_SECONDS;
    Segment raw =
        new Segment(
            segment.recording(),
            Math.max(segment.start(), from - SECONDS_BEFORE),
            Math.min(end(segment), to + SECONDS_AFTER));
    double rate = analysis.rate();
    float[][] band = view.filter(rate).apply(raw);
    ArtefactDetector stillness = stillness(raw, band, analysis);
    float[][] flat = new float[band.length][];
    for (int c = 0; c < band.length; c++) {
      boolean[] kept = stillness.sound()[c];
      for (int i = 0; i < kept.length; i++) {
        kept[i] &= stillness.still()[i];
      }
      flat[c] =
          SpectralWhitening.apply(
              analysis.original() ? band[c] : limited(band[c], rate), kept, analysis);
      if (view.envelope()) {
        band[c] = envelope(analysis.flatten() ? flat[c] : band[c], kept, rate);
        flat[c] = SpectralWhitening.apply(band[c], kept, analysis);
      }
    }
    Span core = new Span(from, Math.min(end(segment), to));
    return new Excerpt(
        core, raw.start(), analysis, view, analysis.flatten() ? flat : band, flat, stillness);
  }

  private static ArtefactDetector stillness(
      Segment raw, float[][] band, HeartbeatAnalysis analysis) {
    if (!analysis.mask()) {
      return ArtefactDetector.alive(raw, band, analysis.rate());
    }
    return ArtefactDetector.of(raw, band, analysis.rate(), !analysis.original());
  }

  /** Turns a knock down to little more than a beat, so that it cannot outweigh many of them. */
  private static float[] limited(float[] x, double rate) {
    float[] slope = new float[x.length];
    float top = Float.MIN_NORMAL;
    for (int i = 1; i < x.length; i++) {
      slope[i] = x[i] - x[i - 1];
      top = Math.max(top, Math.abs(slope[i]));
    }
    for (int i = 1; i < x.length; i++) {
      slope[i] /= top;
    }
    float[] level =
        SignalMath.mean(SignalMath.rms(slope, KNOCK_SECONDS * rate), KNOCK_SECONDS * rate / 2);
    double limit = LIMIT * EvidenceCurves.usualPeak(level, rate);
    float[] y = new float[x.length];
    for (int i = 0; i < x.length; i++) {
      y[i] = level[i] > limit && limit > 0 ? (float) (x[i] * limit / level[i]) : x[i];
    }
    return y;
  }

  /** The level of {@code x} less its median, and 0 where it is not {@code kept}. */
  private static float[] envelope(float[] x, boolean[] kept, double rate) {
    float[] level =
        SignalMath.mean(SignalMath.rms(x, ENVELOPE_SECONDS * rate), ENVELOPE_SECONDS * rate / 2);
    double median =
        SignalMath.median(
            IntStream.range(0, x.length)
                .filter(i -> i % 8 == 0 && kept[i])
                .mapToDouble(i -> level[i])
                .toArray());
    for (int i = 0; i < x.length; i++) {
      level[i] = kept[i] ? (float) (level[i] - median) : 0;
    }
    return level;
  }

  /** The number of channels. */
  public int channels() {
    return source.length;
  }

  int length() {
    return source[0].length;
  }

  double time(double sample) {
    return start + sample / analysis.rate();
  }

  int sample(double time) {
    return (int) Math.round((time - start) * analysis.rate());
  }

  /** The step at which the signal is smooth enough to be read. */
  int stride() {
    return (int) Math.max(1, analysis.rate() / (3 * view.fastest()));
  }

  /** The samples of so many ticks. */
  public int samples(int ticks) {
    return ticks * analysis.oversampling();
  }

  private boolean eitherSign() {
    return analysis.align() && !view.envelope();
  }

  /** The samples that may be a J wave: every peak and, if polarity is unknown, every trough. */
  public int[] candidates(int channel) {
    float[] x = source[channel];
    boolean[] sound = stillness.sound()[channel];
    int[] found = new int[x.length];
    int count = 0;
    for (int i = 1; i < x.length - 1; i++) {
      boolean peak = x[i] > x[i - 1] && x[i] >= x[i + 1];
      boolean trough = x[i] < x[i - 1] && x[i] <= x[i + 1];
      if (sound[i] && (eitherSign() ? (x[i] > 0 ? peak : trough) : peak)) {
        found[count++] = i;
      }
    }
    return Arrays.copyOf(found, count);
  }

  /** The instance around a candidate, of unit length and turned over if that is a trough. */
  public double[] instance(int channel, int candidate) {
    float[] x = source[channel];
    double sign = eitherSign() && x[candidate] < 0 ? -1 : 1;
    double[] instance = new double[analysis.width(view)];
    int first = candidate - instance.length / 2;
    for (int i = Math.max(0, -first); i < Math.min(instance.length, x.length - first); i++) {
      instance[i] = sign * x[first + i];
    }
    return DoubleRows.normalise(instance);
  }
}
