package org.biomil.networks.conv;

import java.nio.FloatBuffer;
import java.util.Arrays;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.internal.kernels.Buffers;
import org.biomil.networks.internal.kernels.LaneKernels;
import org.biomil.networks.internal.kernels.Matrix;
import org.biomil.networks.internal.lanes.LaneTrunk;

/** A {@link LaneTrunk} between DL4J's arrays. In training the activations are kept. */
final class ShortCropPass {
  private static final int MOST_SHARES = 16;
  private static final int BUNDLES_PER_SHARE = 12;
  private static final float[] ZEROS = new float[4096];
  private static final ThreadLocal<Buffers> SCRATCH = ThreadLocal.withInitial(Buffers::new);

  private final ConvTrunk trunk;
  private final LaneTrunk units;
  private final int lanes;

  /** By bundle. Each has the features, and the tape as a part. */
  private final Buffers kept = new Buffers();

  private final Buffers shares = new Buffers();

  ShortCropPass(ConvTrunk trunk, int width, LaneKernels kernels) {
    this.trunk = trunk;
    units = new LaneTrunk(trunk, width, 0, new ParameterLayout(trunk).bias(0), kernels);
    lanes = kernels.lanes();
  }

  /** It computes no gradient of the input. */
  static boolean suits(ConvTrunk trunk) {
    return trunk.firstLayer() && LaneTrunk.suits(trunk);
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
  void forward(
      FloatBuffer input, Pieces pieces, float[] parameters, FloatBuffer output, boolean keep) {
    units.load(parameters);
    int[] valid = pieces.valid();
    for (int at = 0; valid.length < pieces.lengths.length && at < output.capacity(); ) {
      int count = Math.min(ZEROS.length, output.capacity() - at);
      output.put(at, ZEROS, 0, count);
      at += count;
    }
    Buffers[] tapes = kept.parts(keep ? bundles(valid) : 0);
    FusedEnds ends = new FusedEnds(trunk, pieces);
    Parallel.forEach(
        bundles(valid),
        b -> {
          Buffers own = keep ? tapes[b] : SCRATCH.get();
          int[] bundle = bundle(valid, b);
          Matrix x = units.input(own.part(0));
          if (bundle.length < lanes) {
            Arrays.fill(x.data(), 0);
          }
          ends.readLanes(input, bundle, 0, pieces.width, lanes, x.data(), x.offset() / x.rowStep());
          units.forward(own.part(0), features(own));
          ends.moveLanes(features(own).data(), bundle, lanes, output, true);
        });
  }

  /** The gradient of the parameters, after a {@link #forward} that kept its activations. */
  float[] backward(Pieces pieces, FloatBuffer epsilon, float[] parameters) {
    units.loadTransposed(parameters);
    int[] valid = pieces.valid();
    int bundles = bundles(valid);
    int count = Math.max(1, Math.min(MOST_SHARES, bundles / BUNDLES_PER_SHARE));
    Buffers[] sums = shares.parts(count);
    FusedEnds ends = new FusedEnds(trunk, pieces);
    Parallel.forEach(
        count,
        s -> {
          for (int b = s * bundles / count; b < (s + 1) * bundles / count; b++) {
            Matrix g = features(SCRATCH.get());
            int[] bundle = bundle(valid, b);
            if (bundle.length < lanes) {
              Arrays.fill(g.data(), 0);
            }
            ends.moveLanes(g.data(), bundle, lanes, epsilon, false);
            units.backward(kept.part(b).part(0), features(kept.part(b)), g, sums[s]);
          }
        });
    for (int s = 1; s < count; s++) {
      sums[s].moveTo(sums[0]);
    }
    float[] gradient = new float[parameters.length];
    units.collect(sums[0], gradient);
    return gradient;
  }

  private Matrix features(Buffers buffers) {
    return Matrix.of(buffers.get(0, trunk.features() * lanes), lanes);
  }

  private int bundles(int[] valid) {
    return (valid.length + lanes - 1) / lanes;
  }

  private int[] bundle(int[] valid, int index) {
    return Arrays.copyOfRange(valid, index * lanes, Math.min(valid.length, (index + 1) * lanes));
  }
}
