package org.biomil.networks.conv;

import static org.biomil.networks.internal.kernels.LaneKernels.OVERSHOOT;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.conv.LaneBundles.Bundle;
import org.biomil.networks.internal.kernels.Buffers;
import org.biomil.networks.internal.kernels.KernelChoice;
import org.biomil.networks.internal.kernels.LaneKernels;
import org.biomil.networks.internal.kernels.Matrix;

/**
 * The forward pass of a narrow trunk with one piece in each lane. A piece gets the same bits as on
 * its own, so its company in a batch never shows.
 *
 * <p>Where crops overlap, a lane takes a run of them. The input and the first convolution then stay
 * in place from crop to crop, and only what is new or sees a crop's padding is computed.
 */
final class LanePass {
  /** Wider layers fill the vectors with the maps of one piece. */
  private static final int MOST_MAPS = 16;

  /**
   * The most values per lane in the input or a convolution of one piece: they must stay in cache.
   */
  private static final int MOST_VALUES = 1 << 14;

  private static final int LONGEST_RUN = 8;
  private static final ThreadLocal<Buffers> BUFFERS = ThreadLocal.withInitial(Buffers::new);

  private final ConvTrunk trunk;
  private final List<FusedUnit> units;
  private final Pieces pieces;
  private final FusedEnds ends;
  private final LaneKernels kernels;
  private final int lanes;

  LanePass(ConvTrunk trunk, List<FusedUnit> units, Pieces pieces, LaneKernels kernels) {
    this.trunk = trunk;
    this.units = units;
    this.pieces = pieces;
    this.ends = new FusedEnds(trunk, pieces);
    this.kernels = kernels;
    this.lanes = kernels.lanes();
  }

  /** Whether a trunk's units are of the kind that lanes can take. */
  static boolean suits(ConvTrunk trunk) {
    return trunk.units().stream()
        .allMatch(unit -> unit.maps() <= MOST_MAPS && unit.dilation() == 1 && unit.skip() == 0);
  }

  /** Whether its pieces of {@code length} samples are short enough. */
  static boolean fits(ConvTrunk trunk, int length) {
    long most = 0;
    for (int u = 0; u < trunk.units().size(); u++) {
      ConvUnit unit = trunk.units().get(u);
      most = Math.max(most, (long) paddedLength(unit, length) * trunk.inputs(u));
      most = Math.max(most, (long) unit.convolvedLength(length) * unit.maps());
      length = unit.outputLength(length);
    }
    return most <= MOST_VALUES;
  }

  /** Bundles with runs as long as still leave work for every thread. */
  LaneBundles bundles() {
    boolean overlap =
        pieces.stride < pieces.width && pieces.stride % trunk.units().get(0).stride() == 0;
    int run = overlap ? pieces.lengths.length / (lanes * Parallel.threadsHere()) : 1;
    return LaneBundles.of(pieces, lanes, Math.min(LONGEST_RUN, run));
  }

  /** Writes the outputs of a bundle's pieces. */
  void forward(Bundle bundle, FloatBuffer input, float[] output) {
    Buffers buffers = BUFFERS.get();
    ActivationCache tape = ThreadArrays.tape(trunk, bundle.length());
    ConvUnit first = trunk.units().get(0);
    int span = (bundle.run() - 1) * pieces.stride + bundle.length();
    float[] x = buffers.get(0, paddedLength(first, span) * trunk.channels() * lanes);
    float[] z = buffers.get(1, (first.convolvedLength(span) + OVERSHOOT) * first.maps() * lanes);
    for (int crop = 0; crop < bundle.run(); crop++) {
      int start = crop * pieces.stride;
      int known = crop == 0 ? 0 : bundle.length() - pieces.stride;
      int fresh = start + known;
      ends.readLanes(
          input,
          bundle.firsts(),
          fresh,
          bundle.length() - known,
          lanes,
          x,
          first.zerosBefore() + fresh);
      pad(0, x, start, bundle.length());
      convolveFirst(x, z, start / first.stride(), known, bundle.length());
      float[] y = finish(0, tape, z, start / first.stride(), buffers);
      for (int u = 1; u < units.size(); u++) {
        y = applyUnit(u, tape, y, buffers);
      }
      for (int lane = 0; lane < bundle.firsts().length; lane++) {
        ends.takeLane(y, lane, lanes, tape);
        ends.write(KernelChoice.fastest(), tape, bundle.firsts()[lane] + crop, output);
      }
    }
  }

  /** For a crop at position {@code at} of z, whose first {@code known} samples ended the last. */
  private void convolveFirst(float[] x, float[] z, int at, int known, int length) {
    FusedUnit first = units.get(0);
    ConvUnit unit = first.unit;
    int padded = (unit.zerosBefore() + unit.stride() - 1) / unit.stride();
    int kept = Math.floorDiv(known - 1 + unit.zerosBefore() - unit.reach(), unit.stride()) + 1;
    if (kept > padded) {
      first.lanes().apply(kernels, x, z, 0, at, at + padded);
    }
    first
        .lanes()
        .apply(kernels, x, z, 0, kept > padded ? at + kept : at, at + unit.convolvedLength(length));
  }

  private float[] applyUnit(int u, ActivationCache tape, float[] x, Buffers buffers) {
    ConvUnit unit = trunk.units().get(u);
    int length = unit.convolvedLength(tape.length(u));
    float[] z = buffers.get(3, (length + OVERSHOOT) * unit.maps() * lanes);
    pad(u, x, 0, tape.length(u));
    units.get(u).lanes().apply(kernels, x, z, 0, 0, length);
    return finish(u, tape, z, 0, buffers);
  }

  /**
   * The output of unit {@code u} from position {@code at} of z, with room for the next's padding.
   */
  private float[] finish(int u, ActivationCache tape, float[] z, int at, Buffers buffers) {
    int step = trunk.inputs(u + 1) * lanes;
    int length = tape.length(u + 1);
    ConvUnit next = u + 1 < units.size() ? trunk.units().get(u + 1) : null;
    float[] y = buffers.get(2, (next == null ? length : paddedLength(next, length)) * step);
    int before = next == null ? 0 : next.zerosBefore();
    kernels.finish(
        units.get(u).norm.finish(),
        length,
        new Matrix(z, at * step, step, lanes),
        new Matrix(y, before * step, step, lanes));
    return y;
  }

  /** Writes the zeros around an input of unit {@code u} whose padding starts at {@code start}. */
  private void pad(int u, float[] x, int start, int length) {
    ConvUnit unit = trunk.units().get(u);
    int step = trunk.inputs(u) * lanes;
    int end = start + unit.zerosBefore() + length;
    Arrays.fill(x, start * step, (start + unit.zerosBefore()) * step, 0);
    Arrays.fill(x, end * step, (end + unit.zerosAfter()) * step, 0);
  }

  private static int paddedLength(ConvUnit unit, int length) {
    return unit.zerosBefore() + length + unit.zerosAfter() + OVERSHOOT * unit.stride();
  }
}
