package org.biomil.networks.internal.heartbeat;

import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.biomil.data.internal.dsp.SignalMath;

/**
 * Divides a signal by its own smoothed spectrum, without phase shift. That removes what is left of
 * breathing and the ringing of a mattress, and leaves each beat a short wavelet.
 */
final class SpectralWhitening {
  private static final double BREATHING_HZ = 1.3;
  private static final double SMOOTHING_HZ = 2;

  /**
   * Frequencies with less than this share of the highest power are not raised to the same level.
   */
  private static final double FLOOR = 0.03;

  private SpectralWhitening() {}

  /**
   * The flattened signal, of arbitrary but moderate scale, after muting what is not {@code kept}.
   */
  static float[] apply(float[] x, boolean[] kept, HeartbeatAnalysis analysis) {
    double rate = analysis.rate();
    // Release 1 also fades out both ends.
    int ends = analysis.original() ? 1 : 0;
    float[] gate = new float[x.length];
    for (int i = ends; i < x.length - ends; i++) {
      gate[i] = kept[i] ? 1 : 0;
    }
    gate = SignalMath.mean(gate, 0.3 * rate);
    float[] slow = SignalMath.smooth(x, 0.5 * rate);
    int size = Integer.highestOneBit(x.length + 40) * 2;
    double[][] spectrum = new double[2][size];
    for (int i = 0; i < x.length; i++) {
      spectrum[0][i] = (x[i] - slow[i]) * Math.max(0, 2.0 * gate[i] - 1);
    }
    FastFourierTransformer.transformInPlace(
        spectrum, DftNormalization.STANDARD, TransformType.FORWARD);
    double[] gains = gains(spectrum, rate);
    for (int k = 0; k < size; k++) {
      spectrum[0][k] *= gains[Math.min(k, size - k)];
      spectrum[1][k] *= gains[Math.min(k, size - k)];
    }
    FastFourierTransformer.transformInPlace(
        spectrum, DftNormalization.STANDARD, TransformType.INVERSE);
    float[] flat = new float[x.length];
    for (int i = 0; i < x.length; i++) {
      flat[i] = kept[i] ? (float) spectrum[0][i] : 0;
    }
    return flat;
  }

  private static double[] gains(double[][] spectrum, double rate) {
    int size = spectrum[0].length;
    double[] gains = new double[size / 2 + 1];
    double[] power = new double[gains.length];
    double total = Double.MIN_NORMAL;
    for (int k = 0; k < gains.length; k++) {
      double f = k * rate / size / BREATHING_HZ;
      gains[k] = 1 - 1 / (1 + f * f * f * f);
      power[k] =
          gains[k] * gains[k] * (spectrum[0][k] * spectrum[0][k] + spectrum[1][k] * spectrum[1][k]);
      total += power[k];
    }
    float[] shares = new float[gains.length];
    for (int k = 0; k < gains.length; k++) {
      shares[k] = (float) (power[k] / total);
    }
    float[] smooth = SignalMath.smooth(shares, SMOOTHING_HZ * size / rate);
    double floor = Float.MIN_NORMAL;
    for (float share : smooth) {
      floor = Math.max(floor, FLOOR * share);
    }
    for (int k = 0; k < gains.length; k++) {
      gains[k] *= Math.sqrt(size) / Math.sqrt(total) / Math.sqrt(Math.abs(smooth[k]) + floor);
    }
    return gains;
  }
}
