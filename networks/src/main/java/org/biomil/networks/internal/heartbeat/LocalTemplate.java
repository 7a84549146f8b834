package org.biomil.networks.internal.heartbeat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.biomil.data.internal.dsp.SignalMath;

/**
 * Correlates a stretch with the mean shape of its own beats over all channels, each weighted by the
 * inverse of its noise. That follows the gains, polarities and shapes of the present posture. The
 * shape for each part of the stretch leaves out that part's beats, so no beat vouches for itself.
 */
final class LocalTemplate {
  private static final int PARTS = 5;
  private static final int WIDEST = 33;
  private static final double LEAST_NOISE = 0.05;

  private final float[][] x;
  private final int[] beats;
  private final int stride;
  private final int taps;
  private final int length;

  /**
   * Prepares for {@code length} samples of an excerpt, and at least two beats counted from {@code
   * from}.
   */
  LocalTemplate(Excerpt excerpt, int from, int length, int[] beats) {
    this.beats = beats;
    this.length = length;
    stride = excerpt.stride();
    int widest = excerpt.samples(WIDEST);
    int half =
        (int) Math.min(widest, SignalMath.median(EvidenceCurves.intervals(beats)) / 2) / stride;
    taps = 2 * half + 1;
    x = new float[excerpt.channels()][length + taps * stride + 4];
    for (int c = 0; c < x.length; c++) {
      System.arraycopy(excerpt.flat()[c], from, x[c], half * stride, length);
    }
  }

  /** The correlation coefficient at each sample. */
  float[] correlate() {
    double[] weights = IntStream.range(0, x.length).mapToDouble(this::weight).toArray();
    float[] energy = energy(weights);
    float[] match = new float[length + 4];
    for (int part = 0; part < PARTS; part++) {
      int from = part * length / PARTS;
      int to = (part + 1) * length / PARTS;
      Arrays.fill(match, from, match.length, 0);
      double norm = 0;
      for (int c = 0; c < x.length; c++) {
        float[] shape = mean(c, from, to);
        for (int k = 0; k < taps; k++) {
          norm += weights[c] * shape[k] * shape[k];
          shape[k] *= (float) weights[c];
        }
        filter(x[c], shape, from, to, match);
      }
      for (int t = from; t < to; t++) {
        match[t] /= (float) (Math.sqrt(norm * energy[t]) + 1e-12);
      }
    }
    return Arrays.copyOf(match, length);
  }

  /**
   * The share of a channel's mean shape that is not chance, over the variance around that shape.
   */
  private double weight(int c) {
    double shape = 0;
    for (float value : mean(c, 0, 0)) {
      shape += value * value;
    }
    double total = 0;
    for (int beat : beats) {
      for (int k = 0; k < taps; k++) {
        total += x[c][beat + k * stride] * x[c][beat + k * stride] / beats.length;
      }
    }
    double noise = total - shape + LEAST_NOISE * total;
    return shape > 0 ? Math.max(0.01, 1 - noise / (beats.length - 1) / shape) / noise : 0;
  }

  /** The mean of the beats outside {@code from} to {@code to}. */
  private float[] mean(int c, int from, int to) {
    float[] shape = new float[taps];
    for (int beat : beats) {
      for (int k = 0; k < taps && (beat < from || beat >= to); k++) {
        shape[k] += x[c][beat + k * stride] / beats.length;
      }
    }
    return shape;
  }

  private float[] energy(double[] weights) {
    double[] sums = new double[x[0].length + stride];
    for (int c = 0; c < x.length; c++) {
      for (int t = 0; t < x[c].length; t++) {
        sums[t + stride] += weights[c] * x[c][t] * x[c][t];
      }
    }
    for (int t = stride; t < sums.length; t++) {
      sums[t] += sums[t - stride];
    }

    float[] energy = new float[length];
    for (int t = 0; t < length; t++) {
      energy[t] = (float) Math.max(0, sums[t + taps * stride] - sums[t]);
    }
    return energy;
  }

  /** Four outputs at a time, which may run three samples past {@code to}. */
  private void filter(float[] signal, float[] shape, int from, int to, float[] out) {
    for (int t = from; t < to; t += 4) {
      float a = 0;
      float b = 0;
      float c = 0;
      float d = 0;
      for (int k = 0, i = t; k < shape.length; k++, i += stride) {
        a += shape[k] * signal[i];
        b += shape[k] * signal[i + 1];
        c += shape[k] * signal[i + 2];
        d += shape[k] * signal[i + 3];
      }
      out[t] += a;
      out[t + 1] += b;
      out[t + 2] += c;
      out[t + 3] += d;
    }
  }
}
