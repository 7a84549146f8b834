package org.biomil.networks.rocket;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.biomil.data.internal.dsp.SignalMath;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.kernels.Floats;
import org.biomil.networks.internal.kernels.Matrix;

/**
 * Random kernels that read the same samples. As in MiniRocket each has nine taps on a channel,
 * three of them 2 and the others -1, and its feature is the share of its outputs above its bias.
 * Outputs are divided by the group's root mean square, so the features describe shape and not
 * amplitude.
 *
 * @param sources the pyramids that are read
 * @param taps {@code [source][tap][kernel]}
 */
record KernelGroup(int level, int dilation, int[] sources, float[] taps, double[] biases) {
  private static final int TAPS = 9;
  private static final int MOST_PLACES_PER_FRAME = 32;
  private static final double GOLDEN_RATIO = 0.6180339887;

  /** A group of {@code count} kernels whose biases are still 0. */
  static KernelGroup random(int level, int[] sources, int count, Random random) {
    List<Float> pattern = new ArrayList<>(Collections.nCopies(TAPS, -1f));
    Collections.fill(pattern.subList(0, TAPS / 3), 2f);
    float[] taps = new float[sources.length * TAPS * count];
    for (int k = 0; k < count; k++) {
      for (int s = 0; s < sources.length; s++) {
        Collections.shuffle(pattern, random);
        for (int t = 0; t < TAPS; t++) {
          taps[(s * TAPS + t) * count + k] = pattern.get(t);
        }
      }
    }
    int spacing = PyramidLevel.spacing(level);
    return new KernelGroup(
        level, spacing + random.nextInt(spacing), sources, taps, new double[count]);
  }

  /** A copy whose biases are evenly spread quantiles of its {@link #outputs} on some examples. */
  KernelGroup withBiases(List<float[]> examples) {
    int count = biases.length;
    double[] quantiles = new double[count];
    for (int k = 0; k < count; k++) {
      float[] outputs = new float[examples.stream().mapToInt(y -> y.length / count).sum()];
      int filled = 0;
      for (float[] y : examples) {
        for (int at = k; at < y.length; at += count) {
          outputs[filled++] = y[at];
        }
      }
      Arrays.sort(outputs);
      quantiles[k] = outputs[(int) ((k + 1) * GOLDEN_RATIO % 1 * outputs.length)];
    }
    return new KernelGroup(level, dilation, sources, taps, quantiles);
  }

  /** The scaled outputs {@code [place][kernel]} at so many evenly spread places. */
  float[] outputs(List<List<PyramidLevel>> pyramids, int places) {
    int width = sources.length * TAPS;
    float[] patches = new float[places * width];
    for (int s = 0; s < sources.length; s++) {
      PyramidLevel octave = pyramids.get(sources[s]).get(level);
      float[] x = octave.padded();
      for (int p = 0; p < places; p++) {
        int centre = octave.place(p, places);
        for (int t = 0; t < TAPS; t++) {
          patches[p * width + s * TAPS + t] = x[centre + (t - TAPS / 2) * dilation] - x[centre];
        }
      }
    }
    int count = biases.length;
    float[] y = new float[places * count];
    Floats.multiply(
        places,
        count,
        width,
        Matrix.of(patches, width),
        Matrix.of(taps, count),
        Matrix.of(y, count));
    double squares = Floats.dot(y, 0, y, 0, y.length);
    float gain = squares > Float.MIN_NORMAL ? (float) Math.sqrt(y.length / squares) : 0;
    for (int i = 0; i < y.length; i++) {
      y[i] *= gain;
    }
    return y;
  }

  /** Writes each frame's shares to the columns of {@code out}, which has a row for each frame. */
  void shares(List<List<PyramidLevel>> pyramids, int frames, Matrix out) {
    int length = pyramids.get(sources[0]).get(level).length();
    int perFrame = Math.max(1, Math.min(MOST_PLACES_PER_FRAME, 2 * length / (frames * dilation)));
    float[] y = outputs(pyramids, frames * perFrame);
    int count = biases.length;
    for (int frame = 0; frame < frames; frame++) {
      for (int k = 0; k < count; k++) {
        float bias = (float) biases[k];
        int above = 0;
        for (int p = frame * perFrame; p < (frame + 1) * perFrame; p++) {
          // The sign bit, since a branch would be mispredicted half the time.
          above += Float.floatToRawIntBits(bias - y[p * count + k]) >>> 31;
        }
        out.data()[out.index(frame, k)] = (float) above / perFrame;
      }
    }
  }

  void pack(Packer out) {
    out.number(level).number(dilation).number(sources.length);
    Arrays.stream(sources).forEach(out::number);
    out.number(biases.length).vector(biases);
    for (float tap : taps) {
      out.number(tap);
    }
  }

  static KernelGroup unpack(Unpacker in, int levels, int pyramids) {
    int level = in.integer(0, levels - 1);
    int dilation = in.integer(1, PyramidLevel.MARGIN / (TAPS / 2));
    int[] sources = new int[in.integer(1, 2)];
    Arrays.setAll(sources, s -> in.integer(0, pyramids - 1));
    double[] biases = in.vector(in.count());
    float[] taps = SignalMath.floats(in.vector(sources.length * TAPS * biases.length));
    return new KernelGroup(level, dilation, sources, taps, biases);
  }
}
