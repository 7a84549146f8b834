package org.biomil.networks.conv;

import static org.biomil.networks.internal.kernels.LaneKernels.OVERSHOOT;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.internal.kernels.Buffers;
import org.biomil.networks.internal.kernels.KernelChoice;
import org.biomil.networks.internal.kernels.LaneGradients;
import org.biomil.networks.internal.kernels.LaneKernels;

/**
 * Both passes of a trunk without pooling over many short crops, such as heartbeats, with one crop
 * in each lane of a vector. One such crop is too little work for a matrix product of its own, and a
 * bundle's features are already in the order of the output. In training the activations are kept.
 */
final class ShortCropPass {
  private static final int LONGEST_CROP = 256;
  private static final int MOST_MAPS = 64;
  private static final int MOST_SHARES = 16;
  private static final int BUNDLES_PER_SHARE = 12;
  private static final float[] ZEROS = new float[4096];
  private static final ThreadLocal<Buffers> SCRATCH = ThreadLocal.withInitial(Buffers::new);

  private final ConvTrunk trunk;
  private final ParameterLayout layout;
  private final List<FusedUnit> units;
  private final List<LaneGradients> gradients;
  private final LaneKernels kernels;
  private final int lanes;

  /** The positions that enter each unit, and then those of the output. */
  private final int[] lengths;

  /** By bundle: the padded input of each unit, and then the output. */
  private final List<Buffers> kept = new ArrayList<>();

  /** By share: the sums for the weights of unit u in slot 2u, and for its biases in the next. */
  private final List<Buffers> shares = new ArrayList<>();

  ShortCropPass(ConvTrunk trunk, List<FusedUnit> units, int width, LaneKernels kernels) {
    this.trunk = trunk;
    this.layout = new ParameterLayout(trunk);
    this.units = units;
    this.kernels = kernels;
    lanes = kernels.lanes();
    gradients =
        IntStream.range(0, units.size())
            .mapToObj(u -> new LaneGradients(units.get(u).shape, layout.weights(u)))
            .toList();
    lengths = new int[units.size() + 1];
    Arrays.setAll(
        lengths, u -> u == 0 ? width : units.get(u - 1).unit.outputLength(lengths[u - 1]));
  }

  /** Whether a trunk is of the kind described above. */
  static boolean suits(ConvTrunk trunk) {
    Crops crops = trunk.crops();
    return crops != null
        && crops.kind() == Crops.Kind.PACKED
        && crops.width() <= LONGEST_CROP
        && trunk.firstLayer()
        && trunk.readout().flattens()
        && trunk.units().stream()
            .allMatch(
                unit ->
                    unit.maps() <= MOST_MAPS
                        && unit.pool() == 1
                        && unit.dilation() == 1
                        && unit.skip() == 0
                        && !unit.batchNorm());
  }

  /** Whether a batch has only whole crops. */
  static boolean takes(Pieces pieces) {
    for (int length : pieces.lengths) {
      if (length != 0 && length != pieces.width) {
        return false;
      }
    }
    return true;
  }

  /** Fills {@code output}; {@code keep} is for a backward pass to follow. */
  void forward(FloatBuffer input, Pieces pieces, FloatBuffer output, boolean keep) {
    int[] valid = pieces.valid();
    for (int at = 0; valid.length < pieces.lengths.length && at < output.capacity(); ) {
      int count = Math.min(ZEROS.length, output.capacity() - at);
      output.put(at, ZEROS, 0, count);
      at += count;
    }
    while (keep && kept.size() < bundles(valid)) {
      kept.add(new Buffers());
    }
    FusedEnds ends = new FusedEnds(trunk, pieces);
    Parallel.forEach(
        bundles(valid),
        b -> {
          Buffers tape = keep ? kept.get(b) : SCRATCH.get();
          int[] bundle = bundle(valid, b);
          if (bundle.length < lanes) {
            // What an idle lane holds meets a gradient of zero, so it has to be finite.
            Arrays.fill(x(tape, 0), 0);
          }
          ends.readLanes(input, bundle, 0, lengths[0], lanes, x(tape, 0), zerosBefore(0));
          ends.moveLanes(run(tape), bundle, lanes, output, true);
        });
  }

  /** The gradient of the parameters, after a {@link #forward} that kept its activations. */
  float[] backward(Pieces pieces, FloatBuffer epsilon, float[] parameters) {
    gradients.stream().skip(1).forEach(unit -> unit.load(parameters));
    int[] valid = pieces.valid();
    int bundles = bundles(valid);
    int count = Math.max(1, Math.min(MOST_SHARES, bundles / BUNDLES_PER_SHARE));
    while (shares.size() < count) {
      shares.add(new Buffers());
    }
    FusedEnds ends = new FusedEnds(trunk, pieces);
    Parallel.forEach(
        count,
        s -> {
          for (int b = s * bundles / count; b < (s + 1) * bundles / count; b++) {
            float[] g = x(SCRATCH.get(), units.size());
            int[] bundle = bundle(valid, b);
            if (bundle.length < lanes) {
              Arrays.fill(g, 0);
            }
            ends.moveLanes(g, bundle, lanes, epsilon, false);
            runBack(kept.get(b), g, shares.get(s));
          }
        });
    return collect(count);
  }

  private float[] run(Buffers tape) {
    for (int u = 0; u < units.size(); u++) {
      float[] x = x(tape, u);
      float[] y = x(tape, u + 1);
      int at = zerosBefore(u + 1) * step(u + 1);
      surround(x, u, zerosBefore(u), lengths[u], padded(u));
      units.get(u).lanes().apply(kernels, x, y, at, 0, lengths[u + 1]);
      kernels.finish(units.get(u).norm.finish(), lengths[u + 1], y, at, y, at);
    }
    return x(tape, units.size());
  }

  /** From {@code g}, the gradient of the output. Each input's gradient is laid out as it is. */
  private void runBack(Buffers tape, float[] g, Buffers share) {
    Buffers scratch = SCRATCH.get();
    for (int u = units.size() - 1; u >= 0; u--) {
      LaneGradients unit = gradients.get(u);
      int step = step(u + 1);
      int positions = unit.positions(padded(u));
      float[] dz = scratch.get(units.size() + 1, positions * step);
      kernels.gate(
          units.get(u).norm.finish(),
          lengths[u + 1],
          x(tape, u + 1),
          g,
          zerosBefore(u + 1) * step,
          dz,
          unit.zerosBefore() * step,
          sums(share, 2 * u + 1));
      unit.addWeightGradient(kernels, x(tape, u), dz, lengths[u + 1], sums(share, 2 * u));
      if (u > 0) {
        surround(dz, u + 1, unit.zerosBefore(), lengths[u + 1], positions);
        g = x(scratch, u);
        unit.inputGradient(kernels, dz, g, lengths[u]);
      }
    }
  }

  /** Adds up the shares in order, and leaves them zero. */
  private float[] collect(int count) {
    float[] gradient = new float[layout.length()];
    for (int slot = 0; slot < 2 * units.size(); slot++) {
      float[] total = sums(shares.get(0), slot);
      for (int s = 1; s < count; s++) {
        float[] part = sums(shares.get(s), slot);
        KernelChoice.fastest().axpy(1, part, 0, total, 0, total.length);
        Arrays.fill(part, 0);
      }
      int u = slot / 2;
      if (slot % 2 == 0) {
        gradients.get(u).collect(total, lanes, gradient);
      } else {
        for (int m = 0; m < trunk.inputs(u + 1); m++) {
          gradient[layout.bias(u) + m] = LaneGradients.total(total, m * lanes, lanes);
        }
      }
      Arrays.fill(total, 0);
    }
    return gradient;
  }

  private float[] sums(Buffers share, int slot) {
    int u = slot / 2;
    return share.get(slot, slot % 2 == 0 ? gradients.get(u).sumsLength(lanes) : step(u + 1));
  }

  /** Zeroes all but {@code length} positions from {@code start} on, up to {@code end}. */
  private void surround(float[] x, int u, int start, int length, int end) {
    Arrays.fill(x, 0, start * step(u), 0);
    Arrays.fill(x, (start + length) * step(u), end * step(u), 0);
  }

  /** Room for the input of unit {@code u}, its padding, and what the kernels overshoot. */
  private float[] x(Buffers buffers, int u) {
    int stride = u < units.size() ? units.get(u).unit.stride() : 1;
    return buffers.get(u, (padded(u) + (OVERSHOOT + 1) * stride) * step(u));
  }

  private int padded(int u) {
    return lengths[u] + zerosBefore(u) + (u < units.size() ? units.get(u).unit.zerosAfter() : 0);
  }

  private int zerosBefore(int u) {
    return u < units.size() ? units.get(u).unit.zerosBefore() : 0;
  }

  private int step(int u) {
    return trunk.inputs(u) * lanes;
  }

  private int bundles(int[] valid) {
    return (valid.length + lanes - 1) / lanes;
  }

  private int[] bundle(int[] valid, int index) {
    return Arrays.copyOfRange(valid, index * lanes, Math.min(valid.length, (index + 1) * lanes));
  }
}
