package org.biomil.networks.internal.heartbeat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.internal.dsp.SignalMath;

/**
 * One subject's reference beats, moved onto the J waves of the clearest channel. The average around
 * the reference shows the delay; Woody's iteration then removes each beat's jitter.
 *
 * @param delays the samples by which each channel's main wave follows the moved beats
 */
public record ReferenceAlignment(List<TrainingExcerpt> lessons, int[] delays) {
  // Lengths in ticks.
  private static final int LONGEST_DELAY = 70;
  private static final int HALF_BEAT = 25;
  private static final int JITTER = 10;
  private static final int CHANNEL_LAG = 12;
  private static final int LEAST_JITTER = 3;
  private static final int NEAR = 20;

  private static final int ROUNDS = 3;

  /** Moves the reference as a whole, and with {@code snap} also beat by beat. */
  public static ReferenceAlignment of(List<TrainingExcerpt> lessons, boolean snap) {
    Excerpt first = lessons.get(0).excerpt();
    int half = first.samples(HALF_BEAT);
    boolean slow = first.view().high() <= BandView.SLOW;
    List<TrainingExcerpt> moved = shifted(lessons, slow ? loudest(lessons) : nearestBurst(lessons));
    int jitter =
        first.samples(
            (int)
                Math.max(
                    LEAST_JITTER,
                    JITTER * BandView.SLOW / Math.max(BandView.SLOW, first.view().high())));
    for (int round = 0; round < (snap ? ROUNDS : 0); round++) {
      double[][] shape = average(moved, half, false);
      moved = moved.stream().map(lesson -> snapped(lesson, shape, jitter)).toList();
    }
    int centre = 0;
    double tallest = 0;
    for (double[] channel : average(moved, slow ? half : first.samples(CHANNEL_LAG), false)) {
      int at = extreme(channel);
      double height = Math.abs(channel[channel.length / 2 + at]);
      centre = height > tallest ? at : centre;
      tallest = Math.max(tallest, height);
    }
    return as(shifted(moved, centre));
  }

  /** Takes the reference of {@code lessons} as it stands, and finds only the channels' delays. */
  public static ReferenceAlignment as(List<TrainingExcerpt> lessons) {
    double[][] shape = average(lessons, lessons.get(0).excerpt().samples(CHANNEL_LAG), false);
    return new ReferenceAlignment(
        lessons, Arrays.stream(shape).mapToInt(c -> extreme(c)).toArray());
  }

  /** The sum of each channel from {@code half} samples before the beats to as many after. */
  private static double[][] average(List<TrainingExcerpt> lessons, int half, boolean rectified) {
    double[][] sum = new double[lessons.get(0).excerpt().channels()][2 * half + 1];
    for (TrainingExcerpt lesson : lessons) {
      for (int beat : lesson.taught()) {
        for (int c = 0; c < sum.length; c++) {
          float[] x = lesson.excerpt().flat()[c];
          for (int t = Math.max(0, beat - half); t <= Math.min(x.length - 1, beat + half); t++) {
            sum[c][t - beat + half] += rectified ? Math.abs(x[t]) : x[t];
          }
        }
      }
    }
    return sum;
  }

  private static int loudest(List<TrainingExcerpt> lessons) {
    Excerpt first = lessons.get(0).excerpt();
    return extreme(energy(average(lessons, first.samples(LONGEST_DELAY), false), first));
  }

  /**
   * Fast waves cancel in an average, so their sizes are averaged. A beat may have two bursts, and
   * the one near the reference keeps better time with it.
   */
  private static int nearestBurst(List<TrainingExcerpt> lessons) {
    Excerpt first = lessons.get(0).excerpt();
    int half = first.samples(LONGEST_DELAY);
    double[][] sizes = average(lessons, half, !first.view().envelope());
    for (double[] size : sizes) {
      double floor = SignalMath.median(size);
      Arrays.setAll(size, t -> Math.max(0, size[t] - floor));
    }
    double[] energy = energy(sizes, first);
    double near = first.samples(NEAR);
    Arrays.setAll(energy, t -> energy[t] / (1 + Math.pow((t - half) / near, 4)));
    return extreme(energy);
  }

  private static double[] energy(double[][] average, Excerpt like) {
    float[] energy = new float[average[0].length];
    for (double[] channel : average) {
      for (int t = 0; t < energy.length; t++) {
        energy[t] += (float) (channel[t] * channel[t]);
      }
    }
    float[] smooth = SignalMath.smooth(energy, like.samples(CHANNEL_LAG));
    return IntStream.range(0, smooth.length).mapToDouble(t -> smooth[t]).toArray();
  }

  /** The offset from the middle of {@code x} of its largest magnitude. */
  private static int extreme(double[] x) {
    int half = x.length / 2;
    int best = 0;
    for (int t = -half; t <= half; t++) {
      best = Math.abs(x[half + t]) > Math.abs(x[half + best]) ? t : best;
    }
    return best;
  }

  private static List<TrainingExcerpt> shifted(List<TrainingExcerpt> lessons, int by) {
    return lessons.stream()
        .map(
            l ->
                new TrainingExcerpt(
                    l.excerpt(), Arrays.stream(l.reference()).map(b -> b + by).toArray()))
        .toList();
  }

  private static TrainingExcerpt snapped(TrainingExcerpt lesson, double[][] shape, int jitter) {
    float[][] x = lesson.excerpt().flat();
    return new TrainingExcerpt(
        lesson.excerpt(),
        Arrays.stream(lesson.reference()).map(b -> snap(x, b, shape, jitter)).sorted().toArray());
  }

  private static int snap(float[][] x, int beat, double[][] shape, int jitter) {
    int half = shape[0].length / 2;
    int best = beat;
    double highest = 0;
    for (int at = beat - jitter; at <= beat + jitter; at++) {
      double match = 0;
      for (int c = 0; c < x.length; c++) {
        for (int t = Math.max(0, at - half); t <= Math.min(x[c].length - 1, at + half); t++) {
          match += shape[c][t - at + half] * x[c][t];
        }
      }
      best = match > highest ? at : best;
      highest = Math.max(highest, match);
    }
    return best;
  }
}
