package org.biomil.networks.conv;

import java.nio.FloatBuffer;
import java.util.Arrays;
import org.biomil.networks.internal.kernels.Kernels;

/** Moves pieces between DL4J's [batch, features, time] and the tapes' [time, channels]. */
final class FusedEnds {
  /** The samples that are spread into lanes at a time, so that they stay in the first cache. */
  private static final int LANE_STRETCH = 256;

  private final Pieces pieces;
  private final Readout readout;
  private final boolean signal;
  private final int channels;
  private final int last;
  private final int maps;
  private final int features;
  private final int columns;

  FusedEnds(ConvTrunk trunk, Pieces pieces) {
    this.pieces = pieces;
    this.readout = trunk.readout();
    this.signal = trunk.crops() == null;
    this.channels = trunk.channels();
    this.last = trunk.units().size();
    this.maps = trunk.inputs(last);
    this.features = trunk.features();
    this.columns = pieces.columns();
  }

  /** Fills a tape's input from a piece, starting {@code from} samples into it. */
  void read(FloatBuffer input, int piece, int from, ActivationCache tape) {
    int length = tape.length(0);
    float[] x = tape.x(0, channels);
    if (channels == 1) {
      input.get(inputIndex(piece, 0) + from, x, 0, length);
      return;
    }
    float[] row = ThreadArrays.TEMPORARY.get(length);
    for (int c = 0; c < channels; c++) {
      input.get(inputIndex(piece, c) + from, row, 0, length);
      copy(row, 0, 1, x, c, channels, length);
    }
  }

  /**
   * Copies {@code count} samples of each of {@code chosen}, starting {@code from} samples into it,
   * to its own lane of x from position {@code to} on.
   */
  void readLanes(
      FloatBuffer input, int[] chosen, int from, int count, int lanes, float[] x, int to) {
    float[] rows = ThreadArrays.TEMPORARY.get(4 * LANE_STRETCH);
    int step = channels * lanes;
    for (int done = 0; done < count; done += LANE_STRETCH) {
      int size = Math.min(LANE_STRETCH, count - done);
      for (int c = 0; c < channels; c++) {
        for (int lane = 0; lane < chosen.length; lane += 4) {
          for (int k = 0; k < 4; k++) {
            int piece = chosen[Math.min(chosen.length - 1, lane + k)];
            input.get(inputIndex(piece, c) + from + done, rows, k * LANE_STRETCH, size);
          }
          spread(rows, size, x, (to + done) * step + c * lanes + lane, step);
        }
      }
    }
  }

  /** Four lanes at a time, as writes to one cache line cost little more than one. */
  private static void spread(float[] rows, int size, float[] x, int at, int step) {
    for (int t = 0; t < size; t++, at += step) {
      x[at] = rows[t];
      x[at + 1] = rows[t + LANE_STRETCH];
      x[at + 2] = rows[t + 2 * LANE_STRETCH];
      x[at + 3] = rows[t + 3 * LANE_STRETCH];
    }
  }

  /**
   * Copies between the lanes of y and the flattened features of {@code chosen}, in runs of crops
   * that are neighbours in both.
   */
  void moveLanes(float[] y, int[] chosen, int lanes, FloatBuffer batch, boolean toBatch) {
    for (int first = 0, end = 1; first < chosen.length; end++) {
      if (end < chosen.length && chosen[end] == chosen[end - 1] + 1 && chosen[end] % columns > 0) {
        continue;
      }
      for (int f = 0, at = featureIndex(chosen[first], 0); f < features; f++, at += columns) {
        if (toBatch) {
          batch.put(at, y, f * lanes + first, end - first);
        } else {
          batch.get(at, y, f * lanes + first, end - first);
        }
      }
      first = end;
    }
  }

  /** Makes one lane of y the output on a tape. */
  void takeLane(float[] y, int lane, int lanes, ActivationCache tape) {
    copy(y, lane, lanes, tape.x(last, maps), 0, 1, tape.length(last) * maps);
  }

  /** Adds the gradient of a piece's input to that of the batch. */
  void addInputGradient(float[] dx, int piece, FloatBuffer gradient) {
    for (int c = 0; c < channels; c++) {
      for (int t = 0, at = inputIndex(piece, c); t < pieces.lengths[piece]; t++, at++) {
        gradient.put(at, gradient.get(at) + dx[t * channels + c]);
      }
    }
  }

  /** Writes a piece's output, or its features. */
  void write(Kernels kernels, ActivationCache tape, int piece, float[] output) {
    int length = tape.length(last);
    if (signal || readout.flattens()) {
      writePositions(tape, 0, length, piece, 0, output);
      return;
    }
    int[] bounds = readout.bounds(length);
    for (int bin = 0; 2 * bin < bounds.length; bin++) {
      int size = bounds[2 * bin + 1] - bounds[2 * bin];
      float[] pooled = pool(kernels, bin(tape, bounds[2 * bin], size), size);
      copy(pooled, 0, 1, output, featureIndex(piece, bin * maps), columns, maps);
    }
  }

  /** Writes {@code count} of a tape's positions, from {@code from} on, at position {@code to}. */
  void writePositions(
      ActivationCache tape, int from, int count, int piece, int to, float[] output) {
    float[] y = tape.x(last, maps);
    for (int f = 0; f < maps; f++) {
      copy(y, from * maps + f, maps, output, mapIndex(piece, f) + to, positionStep(), count);
    }
  }

  /** Whether any output of a piece has a gradient. */
  boolean hasGradient(float[] epsilon, int piece) {
    int step = signal ? 1 : columns;
    int count = signal ? features * columns : features;
    for (int i = 0, at = featureIndex(piece, 0); i < count; i++, at += step) {
      if (epsilon[at] != 0) {
        return true;
      }
    }
    return false;
  }

  /** The gradient of the last unit's output. */
  float[] readGradient(Kernels kernels, ActivationCache tape, int piece, float[] epsilon) {
    int length = tape.length(last);
    float[] g = ThreadArrays.GRADIENT.get(length * maps);
    if (signal || readout.flattens()) {
      for (int f = 0; f < maps; f++) {
        copy(epsilon, mapIndex(piece, f), positionStep(), g, f, maps, length);
      }
      return g;
    }
    Arrays.fill(g, 0, length * maps, 0);
    float[] dPooled = new float[maps + Kernels.SLACK];
    int[] bounds = readout.bounds(length);
    for (int bin = 0; 2 * bin < bounds.length; bin++) {
      int size = bounds[2 * bin + 1] - bounds[2 * bin];
      copy(epsilon, featureIndex(piece, bin * maps), columns, dPooled, 0, 1, maps);
      float[] dBin = ThreadArrays.TEMPORARY.get(size * maps);
      if (readout.mean()) {
        kernels.averageUnpool(dPooled, maps, size, 1, dBin);
      } else {
        float[] a = bin(tape, bounds[2 * bin], size);
        kernels.maxUnpool(a, pool(kernels, a, size), dPooled, maps, size, 1, dBin);
      }
      kernels.axpy(1, dBin, 0, g, bounds[2 * bin] * maps, size * maps);
    }
    return g;
  }

  private float[] bin(ActivationCache tape, int from, int size) {
    if (from == 0) {
      return tape.x(last, maps);
    }
    float[] bin = ThreadArrays.ACTIVATIONS.get(size * maps);
    System.arraycopy(tape.x(last, maps), from * maps, bin, 0, size * maps);
    return bin;
  }

  private float[] pool(Kernels kernels, float[] bin, int size) {
    float[] pooled = new float[maps + Kernels.SLACK];
    if (readout.mean()) {
      kernels.averagePool(bin, maps, size, 1, pooled);
    } else {
      kernels.maxPool(bin, maps, size, 1, pooled);
    }
    return pooled;
  }

  private int inputIndex(int piece, int channel) {
    return (pieces.example(piece) * channels + channel) * pieces.time + pieces.start(piece);
  }

  private int featureIndex(int piece, int feature) {
    return (pieces.example(piece) * features + feature) * columns + piece % pieces.each;
  }

  /** Where the positions of a map start in an output that keeps them all. */
  private int mapIndex(int piece, int map) {
    return featureIndex(piece, map * (features / maps));
  }

  private int positionStep() {
    return signal ? 1 : columns;
  }

  private static void copy(
      float[] from, int at, int step, float[] to, int toAt, int toStep, int n) {
    for (int i = 0; i < n; i++) {
      to[toAt + i * toStep] = from[at + i * step];
    }
  }
}
