package org.biomil.networks.internal.heartbeat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.biomil.data.internal.dsp.SignalMath;

/**
 * Tells beats from the best picks out of noise, which is all that an empty bed gives. A beat's
 * clarity is the Fisher transform of its correlation with the local shape, over the spread of that
 * correlation at all times.
 */
final class BeatPlausibility {
  private static final double BEYOND_NOISE = 2.42;

  // Fitted to lie just above the clarity of picks from white and coloured noise.
  private static final double ONE_PEAK = 1.6;
  private static final double PER_LOG_PEAKS = 0.65;
  private static final double LEEWAY_PER_CHANGE = 6;

  private static final double FEW_BEATS = 3.5;
  private static final double PLAINLY = 0.5;
  private static final double LEEWAY = 0.3;
  private static final double SPOILT = 0.45;
  private static final int NEIGHBOURS = 6;

  /** A correlation that needs no comparison with noise. */
  private static final double CERTAIN = 0.85;

  private BeatPlausibility() {}

  /** The clarity that picks from noise of 0.4 to 10 Hz rarely pass, as release 1 reckoned it. */
  static double originalChance(float[] match, int[] beats) {
    double perSecond = beats.length * HeartbeatAnalysis.TICKS / match.length;
    return BEYOND_NOISE - 0.5 * Math.log(perSecond / 1.5) + FEW_BEATS / beats.length;
  }

  /**
   * The clarity that picks from noise rarely pass. It grows with the peaks that each pick had to
   * choose from: those of its interval, or fewer if the picks keep a steady rhythm.
   */
  static double chance(float[] match, int[] beats) {
    double slopes = 0;
    for (int i = 1; i < match.length; i++) {
      slopes += (match[i] - match[i - 1]) * (match[i] - match[i - 1]);
    }
    double cycles =
        Math.sqrt(slopes / match.length)
            / (2 * Math.PI * EvidenceCurves.rms(match) + Double.MIN_NORMAL);
    double[] intervals = EvidenceCurves.intervals(beats);
    double change =
        SignalMath.median(
            IntStream.range(1, intervals.length)
                .mapToDouble(i -> Math.abs(intervals[i] - intervals[i - 1]))
                .toArray());
    double interval = (double) match.length / beats.length;
    double leeway = Math.min(interval, LEEWAY_PER_CHANGE * change);
    return ONE_PEAK + PER_LOG_PEAKS * Math.log(1 + cycles * leeway) + FEW_BEATS / beats.length;
  }

  /**
   * Whether each of {@code beats} can be believed, given the correlation at every sample and the
   * {@code clarity} that noise reaches.
   */
  static boolean[] of(float[] match, int[] beats, double clarity) {
    double spread = EvidenceCurves.rms(match);
    double[] z =
        Arrays.stream(beats).mapToDouble(at -> FastMath.atanh(0.999 * match[at])).toArray();
    double least = Math.min(FastMath.atanh(CERTAIN), clarity * spread);
    double overall = SignalMath.median(z);
    boolean[] good = new boolean[z.length];
    for (int b = 0; b < z.length; b++) {
      int first = Math.max(0, Math.min(b - NEIGHBOURS, z.length - 2 * NEIGHBOURS - 1));
      double local = SignalMath.quantile(z, first, first + 2 * NEIGHBOURS + 1, 0.5);
      good[b] =
          local > least + PLAINLY * spread || (overall > least && local > least - LEEWAY * spread);
    }
    // One odd beat may be ectopic; two running are taken for an artefact.
    for (int b = 1; b < z.length; b++) {
      if (Math.max(z[b - 1], z[b]) < SPOILT * overall) {
        good[b - 1] = false;
        good[b] = false;
      }
    }
    return good;
  }
}
