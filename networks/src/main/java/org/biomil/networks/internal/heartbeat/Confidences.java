package org.biomil.networks.internal.heartbeat;

import java.util.Arrays;
import org.biomil.data.internal.dsp.SignalMath;
import org.biomil.networks.internal.kernels.DoubleRows;

/**
 * The detector's ratio at each candidate of an excerpt.
 *
 * @param atoms the detector's target atoms
 * @param samples {@code [channel][candidate]}, moved back by each channel's delay
 * @param ratios likewise
 */
public record Confidences(
    Excerpt excerpt, FittedView fitted, double[][] atoms, int[][] samples, double[][] ratios) {
  private static final int SPREAD = 6;
  private static final int BEAT_TICKS = 31;

  /** Runs {@code detector} on every candidate of {@code excerpt}. */
  public static Confidences of(Excerpt excerpt, Detector detector, FittedView fitted) {
    int[][] samples = new int[excerpt.channels()][];
    double[][] ratios = new double[excerpt.channels()][];
    for (int c = 0; c < samples.length; c++) {
      samples[c] = excerpt.candidates(c);
      double[][] instances = new double[samples[c].length][];
      for (int i = 0; i < instances.length; i++) {
        instances[i] = excerpt.instance(c, samples[c][i]);
        samples[c][i] -= fitted.delays().get(c);
      }
      ratios[c] = detector.confidences(instances);
    }
    return new Confidences(excerpt, fitted, detector.targets(), samples, ratios);
  }

  /**
   * The log ratios, weighted by the energy that unit length took away, and summed over channels.
   * Each is spread over the few samples by which channels differ.
   */
  float[] evidence() {
    int spread = excerpt.samples(SPREAD);

    float[] sum = new float[excerpt.length()];
    float[] own = new float[sum.length];
    for (int c = 0; c < samples.length; c++) {
      Arrays.fill(own, 0);
      float[] level = SignalMath.rms(excerpt.flat()[c], excerpt.samples(BEAT_TICKS));
      for (int i = 0; i < samples[c].length; i++) {
        int at = samples[c][i];
        double swing = level[Math.max(0, Math.min(level.length - 1, at))];
        double height = Math.log(ratios[c][i]) * swing * swing;
        for (int t = Math.max(0, at - spread); t < Math.min(sum.length, at + spread); t++) {
          double offset = (double) (t - at) / spread;
          own[t] = Math.max(own[t], (float) (height * (1 - offset * offset)));
        }
      }
      for (int t = 0; t < sum.length; t++) {
        sum[t] += own[t];
      }
    }
    return sum;
  }

  /**
   * The match, over all channels at once, with the beat that the target atoms and the channels'
   * codes make. It is sharper than {@link #evidence} for as long as the sensor lies as it did in
   * training.
   */
  float[] trainedMatch() {
    int length = excerpt.length();
    int width = excerpt.analysis().width(excerpt.view());
    float[] sum = new float[length];
    float[] squares = new float[length];
    for (int c = 0; c < samples.length; c++) {
      double[] shape = trainedBeat(c);
      float[] x = excerpt.flat()[c];
      for (int k = 0; k < width; k += excerpt.stride()) {
        int lag = k - width / 2 + fitted.delays().get(c);
        float tap = (float) shape[k];
        for (int t = Math.max(0, -lag); t < Math.min(length, length - lag); t++) {
          sum[t] += tap * x[t + lag];
        }
      }
      for (int t = 0; t < length; t++) {
        squares[t] += x[t] * x[t];
      }
    }
    // Half the divisor is a usual beat's energy, so that a quiet stretch cannot match well.
    float[] energy = SignalMath.mean(squares, width);
    double usual = EvidenceCurves.usualPeak(energy, excerpt.analysis().rate());
    for (int t = 0; t < length; t++) {
      sum[t] /= (float) (Math.sqrt(Math.max(0, energy[t]) + usual) + 1e-12);
    }
    return sum;
  }

  /**
   * The correlation, over all channels at once, of the trained beat with the mean of {@code beats},
   * which are counted from sample {@code from}. It falls when the posture changes.
   */
  double likenessToTraining(int from, int[] beats) {
    double product = 0;
    double trainedSquares = 0;
    double presentSquares = 0;
    for (int c = 0; c < samples.length; c++) {
      double[] shape = trainedBeat(c);
      float[] x = excerpt.flat()[c];
      for (int k = 0; k < shape.length; k++) {
        double sum = 0;
        for (int beat : beats) {
          int i = from + beat + k - shape.length / 2 + fitted.delays().get(c);
          sum += i >= 0 && i < x.length ? x[i] : 0;
        }
        product += sum * shape[k];
        trainedSquares += shape[k] * shape[k];
        presentSquares += sum * sum;
      }
    }
    return product / Math.sqrt(trainedSquares * presentSquares + Double.MIN_NORMAL);
  }

  private double[] trainedBeat(int channel) {
    double[] shape = new double[excerpt.analysis().width(excerpt.view())];
    double[] code = fitted.codes().get(channel).stream().mapToDouble(Double::doubleValue).toArray();
    DoubleRows.accumulate(shape, code, atoms);
    return shape;
  }
}
