package org.biomil.networks.fumi;

import java.util.Arrays;
import org.biomil.data.Segment;
import org.biomil.data.Span;
import org.biomil.data.internal.beats.Stillness;

/**
 * A few seconds to decide on, with the signal around them at {@link Sensing#RATE}. Training,
 * scoring and live streams all cut a signal into these, and each is computed from its own samples
 * alone.
 *
 * @param core the seconds to decide on
 * @param start the time of sample 0
 * @param source {@code [channel][sample]} that instances are cut from
 * @param flat the same after {@link Flattening}
 */
record Excerpt(
    Span core,
    double start,
    Sensing sensing,
    float[][] source,
    float[][] flat,
    Stillness stillness) {
  static final double CORE_SECONDS = 6;
  static final double SECONDS_BEFORE = 11;
  static final double SECONDS_AFTER = 3;

  /** How many excerpts cover {@code segment}. */
  static int count(Segment segment) {
    return (int) Math.ceil((end(segment) - segment.start()) / CORE_SECONDS);
  }

  private static double end(Segment segment) {
    return Math.min(segment.end(), segment.recording().duration());
  }

  /** Reads and filters excerpt number {@code index} of {@code segment}. */
  static Excerpt of(Segment segment, int index, Sensing sensing) {
    double from = segment.start() + index * CORE_SECONDS;
    double to = segment.start() + (index + 1) * CORE_SECONDS;
    Segment raw =
        new Segment(
            segment.recording(),
            Math.max(segment.start(), from - SECONDS_BEFORE),
            Math.min(end(segment), to + SECONDS_AFTER));
    float[][] band = sensing.filter().apply(raw);
    Stillness stillness = Stillness.of(raw, band, Sensing.RATE);
    float[][] flat = new float[band.length][];
    for (int c = 0; c < band.length; c++) {
      boolean[] kept = stillness.sound()[c];
      for (int i = 0; i < kept.length; i++) {
        kept[i] &= stillness.still()[i];
      }
      flat[c] = Flattening.apply(band[c], kept);
    }
    Span core = new Span(from, Math.min(end(segment), to));
    return new Excerpt(
        core, raw.start(), sensing, sensing.flatten() ? flat : band, flat, stillness);
  }

  int channels() {
    return source.length;
  }

  int length() {
    return source[0].length;
  }

  double time(double sample) {
    return start + sample / Sensing.RATE;
  }

  int sample(double time) {
    return (int) Math.round((time - start) * Sensing.RATE);
  }

  /** The samples that may be a J wave: every peak and, if polarity is unknown, every trough. */
  int[] candidates(int channel) {
    float[] x = source[channel];
    boolean[] sound = stillness.sound()[channel];
    int[] found = new int[x.length];
    int count = 0;
    for (int i = 1; i < x.length - 1; i++) {
      boolean peak = x[i] > x[i - 1] && x[i] >= x[i + 1];
      boolean trough = x[i] < x[i - 1] && x[i] <= x[i + 1];
      if (sound[i] && (sensing.align() ? (x[i] > 0 ? peak : trough) : peak)) {
        found[count++] = i;
      }
    }
    return Arrays.copyOf(found, count);
  }

  /** The instance around a candidate, of unit length and turned over if that is a trough. */
  double[] instance(int channel, int candidate) {
    float[] x = source[channel];
    double sign = sensing.align() && x[candidate] < 0 ? -1 : 1;
    double[] instance = new double[sensing.width()];
    int first = candidate - instance.length / 2;
    for (int i = Math.max(0, -first); i < Math.min(instance.length, x.length - first); i++) {
      instance[i] = sign * x[first + i];
    }
    return Rows.normalise(instance);
  }
}
