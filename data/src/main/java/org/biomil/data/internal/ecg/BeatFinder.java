package org.biomil.data.internal.ecg;

import java.util.Arrays;
import org.biomil.data.internal.beats.QrsDetector;
import org.biomil.data.internal.dsp.SignalMath;

/** The beats of {@link QrsDetector}, mended in the two ways that would pass for ectopic beats. */
final class BeatFinder {
  private static final double SLOPE_SECONDS = 0.1;
  private static final double CROWDED_SECONDS = 0.28;
  private static final double REFRACTORY_SECONDS = 0.22;
  private static final double RIVAL = 0.8;
  private static final double DWARFED = 0.2;
  private static final double CLEAR = 4;
  private static final double SHARPER = 1.15;

  private final float[] lead;
  private final double rate;

  /** The root mean square of the slope around each sample. */
  private final float[] slope;

  private BeatFinder(float[] lead, double rate) {
    this.lead = lead;
    this.rate = rate;
    float[] steps = new float[lead.length];
    for (int t = 1; t < lead.length; t++) {
      steps[t] = lead[t] - lead[t - 1];
    }
    slope = SignalMath.rms(steps, SLOPE_SECONDS * rate);
  }

  /** The sample of each beat's peak, ascending. */
  static int[] find(float[] lead, double rate) {
    BeatFinder finder = new BeatFinder(lead, rate);
    int[] found = QrsDetector.detect(lead, rate);
    int[] beats = new int[2 * found.length];
    int count = 0;
    for (int i = 0; i < found.length; i++) {
      if (!finder.hidden(found, i, i - 1) && !finder.hidden(found, i, i + 1)) {
        int between = count == 0 ? -1 : finder.dwarfed(beats[count - 1], found[i]);
        if (between >= 0) {
          beats[count++] = between;
        }
        beats[count++] = found[i];
      }
    }
    Arrays.sort(beats, 0, count);
    return Arrays.copyOf(beats, count);
  }

  /** Whether a beat is too close to a steeper one to be more than its P or T wave. */
  private boolean hidden(int[] beats, int i, int other) {
    if (other < 0 || other >= beats.length) {
      return false;
    }
    double apart = Math.abs(beats[other] - beats[i]) / rate;
    return apart < CROWDED_SECONDS
        && slope[beats[i]] < (apart < REFRACTORY_SECONDS ? 1 : RIVAL) * slope[beats[other]];
  }

  /**
   * A small beat, sharper than the two tall ones that it lies between, or -1. In bigeminy with tall
   * ectopic beats the detector may miss every conducted one, and sees no gap in the rhythm.
   */
  private int dwarfed(int left, int right) {
    int from = left + (int) (CROWDED_SECONDS * rate);
    int to = right - (int) (CROWDED_SECONDS * rate);
    int best = from;
    for (int t = from; t < to; t++) {
      best = slope[t] > slope[best] ? t : best;
    }
    if (to <= from || slope[best] < DWARFED * Math.min(slope[left], slope[right])) {
      return -1;
    }

    double[] floor = new double[right - left];
    for (int t = left; t < right; t++) {
      floor[t - left] = slope[t];
    }
    if (slope[best] < CLEAR * SignalMath.quantile(floor, 0, floor.length, 0.35)) {
      return -1;
    }
    int peak = peakNear(best);
    return sharpness(peak) > SHARPER * Math.max(sharpness(left), sharpness(right)) ? peak : -1;
  }

  private int peakNear(int centre) {
    int reach = (int) (SLOPE_SECONDS * rate / 2);
    float level = (lead[centre - 2 * reach] + lead[centre + 2 * reach]) / 2;
    int peak = centre;
    for (int t = centre - reach; t <= centre + reach; t++) {
      peak = Math.abs(lead[t] - level) > Math.abs(lead[peak] - level) ? t : peak;
    }
    return peak;
  }

  private double sharpness(int peak) {
    return QrsComplexes.sharpness(QrsComplexes.shape(lead, peak, rate), rate);
  }
}
