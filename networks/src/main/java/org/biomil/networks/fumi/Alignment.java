package org.biomil.networks.fumi;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.internal.beats.Waves;

/**
 * One subject's reference beats, moved onto the J waves of the clearest channel. The average around
 * the reference shows the delay; Woody's iteration then removes each beat's jitter.
 *
 * @param delays the samples by which each channel's main wave follows the moved beats
 */
record Alignment(List<Lesson> lessons, int[] delays) {
  private static final int LONGEST_DELAY = 70;
  private static final int HALF_BEAT = 25;
  private static final int JITTER = 10;
  private static final int CHANNEL_LAG = 12;
  private static final int ROUNDS = 3;

  static Alignment of(List<Lesson> lessons) {
    List<Lesson> moved = shifted(lessons, loudest(average(lessons, LONGEST_DELAY)));
    for (int round = 0; round < ROUNDS; round++) {
      double[][] shape = average(moved, HALF_BEAT);
      moved = moved.stream().map(lesson -> snapped(lesson, shape)).toList();
    }
    double[][] shape = average(moved, HALF_BEAT);
    int centre = 0;
    double tallest = 0;
    for (double[] channel : shape) {
      int at = extreme(channel);
      centre = Math.abs(channel[HALF_BEAT + at]) > tallest ? at : centre;
      tallest = Math.max(tallest, Math.abs(channel[HALF_BEAT + at]));
    }
    moved = shifted(moved, centre);
    return new Alignment(
        moved, Arrays.stream(average(moved, CHANNEL_LAG)).mapToInt(c -> extreme(c)).toArray());
  }

  /** The mean of each channel from {@code half} samples before the beats to as many after. */
  private static double[][] average(List<Lesson> lessons, int half) {
    double[][] sum = new double[lessons.get(0).excerpt().channels()][2 * half + 1];
    for (Lesson lesson : lessons) {
      for (int beat : lesson.taught()) {
        for (int c = 0; c < sum.length; c++) {
          float[] x = lesson.excerpt().flat()[c];
          for (int t = Math.max(0, beat - half); t <= Math.min(x.length - 1, beat + half); t++) {
            sum[c][t - beat + half] += x[t];
          }
        }
      }
    }
    return sum;
  }

  private static int loudest(double[][] average) {
    float[] energy = new float[average[0].length];
    for (double[] channel : average) {
      for (int t = 0; t < energy.length; t++) {
        energy[t] += (float) (channel[t] * channel[t]);
      }
    }
    float[] smooth = Waves.smooth(energy, CHANNEL_LAG);
    return extreme(IntStream.range(0, smooth.length).mapToDouble(t -> smooth[t]).toArray());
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

  private static List<Lesson> shifted(List<Lesson> lessons, int by) {
    return lessons.stream()
        .map(l -> new Lesson(l.excerpt(), Arrays.stream(l.reference()).map(b -> b + by).toArray()))
        .toList();
  }

  private static Lesson snapped(Lesson lesson, double[][] shape) {
    float[][] x = lesson.excerpt().flat();
    return new Lesson(
        lesson.excerpt(),
        Arrays.stream(lesson.reference()).map(b -> snap(x, b, shape)).sorted().toArray());
  }

  private static int snap(float[][] x, int beat, double[][] shape) {
    int best = beat;
    double highest = 0;
    for (int at = beat - JITTER; at <= beat + JITTER; at++) {
      double match = 0;
      for (int c = 0; c < x.length; c++) {
        for (int t = Math.max(0, at - HALF_BEAT);
            t <= Math.min(x[c].length - 1, at + HALF_BEAT);
            t++) {
          match += shape[c][t - at + HALF_BEAT] * x[c][t];
        }
      }
      best = match > highest ? at : best;
      highest = Math.max(highest, match);
    }
    return best;
  }
}
