package org.biomil.networks.fumi;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;
import org.biomil.data.internal.beats.Waves;

/**
 * Tells beats from the best picks out of noise, which is all that an empty bed gives. A beat's
 * clarity is the Fisher transform of its correlation with the local shape, over the spread of that
 * correlation at all times. Picks from noise have a clarity of about 2.15 at 90 a minute, and more
 * the sparser they are.
 */
final class Plausibility {
  private static final double BEYOND_NOISE = 2.42;
  private static final double FEW_BEATS = 3.5;
  private static final double PLAINLY = 0.5;
  private static final double LEEWAY = 0.3;
  private static final double SPOILT = 0.45;
  private static final int NEIGHBOURS = 6;

  /** A correlation that needs no comparison with noise. */
  private static final double CERTAIN = 0.85;

  private Plausibility() {}

  /** Whether each of {@code beats} can be believed, given the correlation at every sample. */
  static boolean[] of(float[] match, int[] beats) {
    double squares = 0;
    for (float value : match) {
      squares += value * value;
    }
    double spread = Math.sqrt(squares / match.length);
    double[] z =
        Arrays.stream(beats).mapToDouble(at -> FastMath.atanh(0.999 * match[at])).toArray();
    double perSecond = beats.length * Sensing.RATE / match.length;
    double clarity = BEYOND_NOISE - 0.5 * Math.log(perSecond / 1.5) + FEW_BEATS / beats.length;
    double least = Math.min(FastMath.atanh(CERTAIN), clarity * spread);
    double overall = Waves.median(z);
    boolean[] good = new boolean[z.length];
    for (int b = 0; b < z.length; b++) {
      int first = Math.max(0, Math.min(b - NEIGHBOURS, z.length - 2 * NEIGHBOURS - 1));
      double local = Waves.quantile(z, first, first + 2 * NEIGHBOURS + 1, 0.5);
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
