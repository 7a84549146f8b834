package org.biomil.networks.conv;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.conv.WorkShares.Share;
import org.biomil.networks.internal.kernels.KernelChoice;
import org.biomil.networks.internal.kernels.Kernels;
import org.biomil.networks.internal.kernels.LaneKernels;
import org.biomil.networks.internal.kernels.Support;
import org.jspecify.annotations.Nullable;

/**
 * The two orders in which a batch passes through the units.
 *
 * <p><em>By piece</em>, each piece goes all the way while it is in cache and nothing is kept; the
 * backward pass repeats the forward one, but only for pieces with a gradient. <em>By unit</em>, all
 * pieces pass one unit before the next, as the statistics of a batch require, and keep their tapes.
 */
final class UnitOrder {
  /** About how many samples of a long signal one thread takes at a time. */
  private static final int TILE = 4096;

  private static final Kernels FASTEST = KernelChoice.fastest();

  private final ConvTrunk trunk;
  private final List<FusedUnit> units;
  private final WorkShares shares;
  private final List<ActivationCache> tapes = new ArrayList<>();

  /** By unit: the unit whose skip starts at its input, or null. */
  private final @Nullable FusedUnit[] skipFrom;

  private final int parameterCount;
  private final double workPerSample;

  UnitOrder(ConvTrunk trunk, List<FusedUnit> units) {
    this.trunk = trunk;
    this.units = units;
    this.parameterCount = new ParameterLayout(trunk).length();
    this.shares = new WorkShares(units);
    this.skipFrom = new FusedUnit[units.size()];
    double work = 0;
    double density = 1;
    for (int u = 0; u < units.size(); u++) {
      ConvUnit unit = trunk.units().get(u);
      if (unit.skip() > 0) {
        skipFrom[trunk.skipSource(u)] = units.get(u);
      }
      work += density / unit.stride() * unit.maps() * trunk.inputs(u) * unit.width();
      density /= unit.stride() * unit.pool();
    }
    this.workPerSample = work;
  }

  float[] forwardByPiece(Kernels kernels, FloatBuffer input, Pieces pieces) {
    float[] output = pieces.newOutput();
    tapes.clear();
    Optional<LaneKernels> lanes = kernels.byLane();
    if (trunk.crops() == null && pieces.width > 2 * TILE) {
      forwardInTiles(kernels, input, pieces, pieces.valid(), output);
    } else if (lanes.isPresent() && LanePass.suits(trunk) && LanePass.fits(trunk, pieces.width)) {
      forwardInLanes(new LanePass(trunk, units, pieces, lanes.get()), input, pieces, output);
    } else {
      int[] valid = pieces.valid();
      Parallel.forEach(valid.length, i -> forwardAlone(kernels, input, pieces, valid[i], output));
    }
    return output;
  }

  Kernels kernelsFor(Pieces pieces) {
    return KernelChoice.forWork((long) (workPerSample * pieces.width * pieces.lengths.length));
  }

  private void forwardAlone(
      Kernels kernels, FloatBuffer input, Pieces pieces, int piece, float[] output) {
    FusedEnds ends = new FusedEnds(trunk, pieces);
    ends.write(kernels, run(kernels, ends, input, piece, 0, pieces.lengths[piece]), piece, output);
  }

  private void forwardInLanes(LanePass pass, FloatBuffer input, Pieces pieces, float[] output) {
    LaneBundles sorted = pass.bundles();
    int bundles = sorted.bundles().size();
    Parallel.forEach(
        bundles + sorted.singles().size(),
        i -> {
          if (i < bundles) {
            pass.forward(sorted.bundles().get(i), input, output);
          } else {
            forwardAlone(FASTEST, input, pieces, sorted.singles().get(i - bundles), output);
          }
        });
  }

  /** Long signals go in tiles with margins so wide that no kept position sees a tile's edge. */
  private void forwardInTiles(
      Kernels kernels, FloatBuffer input, Pieces pieces, int[] valid, float[] output) {
    FusedEnds ends = new FusedEnds(trunk, pieces);
    int stride = trunk.totalStride();
    int margin = trunk.receptiveField() / stride + 2;
    int positions = Math.max(TILE / stride, 16 * margin);
    int tiles = (pieces.columns() + positions - 1) / positions;
    Parallel.forEach(
        valid.length * tiles,
        i -> {
          int piece = valid[i / tiles];
          int from = i % tiles * positions;
          int to = Math.min(from + positions, trunk.outputLength(pieces.lengths[piece]));
          if (from < to) {
            int first = Math.max(0, from - margin);
            int end = (int) Math.min(pieces.lengths[piece], (long) (to + margin) * stride);
            ActivationCache tape =
                run(kernels, ends, input, piece, first * stride, end - first * stride);
            ends.writePositions(tape, from - first, to - from, piece, from, output);
          }
        });
  }

  private ActivationCache run(
      Kernels kernels, FusedEnds ends, FloatBuffer input, int piece, int from, int length) {
    ActivationCache tape = ThreadArrays.tape(trunk, length);
    ends.read(input, piece, from, tape);
    for (int u = 0; u < units.size(); u++) {
      units.get(u).convolve(kernels, tape, null);
      units.get(u).activate(kernels, tape);
    }
    return tape;
  }

  /** The gradient of the parameters; {@code dx}, if given, receives that of each piece. */
  float[] backwardByPiece(
      FloatBuffer input, Pieces pieces, float[] epsilon, float @Nullable [][] dx) {
    float[] gradient = new float[parameterCount];
    FusedEnds ends = new FusedEnds(trunk, pieces);
    shares.deal(IntStream.of(pieces.valid()).filter(n -> ends.hasGradient(epsilon, n)).toArray());
    shares.clearMoments();
    shares.forEach(
        (piece, share) -> {
          ActivationCache tape = run(FASTEST, ends, input, piece, 0, pieces.lengths[piece]);
          startBackward(ends, tape, piece, epsilon, share);
          for (int u = units.size() - 1; u >= 0; u--) {
            stepBack(u, tape, piece, share, dx);
          }
        });
    for (int u = 0; u < units.size(); u++) {
      units.get(u).norm.collect(shares.moments(u), gradient);
    }
    shares.collectWeights(gradient);
    return gradient;
  }

  float[] forwardByUnit(FloatBuffer input, Pieces pieces, float[] parameters) {
    float[] output = pieces.newOutput();
    FusedEnds ends = new FusedEnds(trunk, pieces);
    while (tapes.size() < pieces.lengths.length) {
      tapes.add(new ActivationCache());
    }
    shares.deal(pieces.valid());
    shares.clearMoments();
    for (int u = 0; u < units.size(); u++) {
      int reached = u;
      FusedUnit unit = units.get(u);
      shares.forEach(
          (piece, share) -> {
            ActivationCache tape = tapes.get(piece);
            if (reached == 0) {
              ends.read(input, piece, 0, tape.reset(trunk, pieces.lengths[piece]));
            } else {
              units.get(reached - 1).activate(FASTEST, tape);
            }
            unit.convolve(FASTEST, tape, unit.unit.batchNorm() ? share.moments()[reached] : null);
          });
      if (unit.unit.batchNorm() && !shares.moments(u).isEmpty()) {
        unit.norm.useBatchStatistics(parameters, shares.moments(u));
      }
    }
    shares.forEach(
        (piece, share) -> {
          units.get(units.size() - 1).activate(FASTEST, tapes.get(piece));
          ends.write(FASTEST, tapes.get(piece), piece, output);
        });
    return output;
  }

  /** As {@link #backwardByPiece}, after {@link #forwardByUnit}. */
  float[] backwardByUnit(Pieces pieces, float[] epsilon, float @Nullable [][] dx) {
    float[] gradient = new float[parameterCount];
    FusedEnds ends = new FusedEnds(trunk, pieces);
    shares.clearMoments();
    shares.forEach((piece, share) -> startBackward(ends, tapes.get(piece), piece, epsilon, share));
    for (int u = units.size() - 1; u >= 0; u--) {
      int reached = u;
      units.get(u).norm.collect(shares.moments(u), gradient);
      shares.forEach((piece, share) -> stepBack(reached, tapes.get(piece), piece, share, dx));
    }
    shares.collectWeights(gradient);
    return gradient;
  }

  private void startBackward(
      FusedEnds ends, ActivationCache tape, int piece, float[] epsilon, Share share) {
    int last = units.size() - 1;
    float[] g = ends.readGradient(FASTEST, tape, piece, epsilon);
    units.get(last).activateBackward(FASTEST, tape, g, share.moments()[last]);
  }

  /** From the delta of unit {@code u} to that of the unit before it, or to the piece's input. */
  private void stepBack(
      int u, ActivationCache tape, int piece, Share share, float @Nullable [][] dx) {
    Support support = units.get(u).weightsBackward(FASTEST, tape, share.weights()[u]);
    if (u == 0 && dx == null) {
      return;
    }
    float[] g = units.get(u).inputBackward(FASTEST, tape, support);
    FusedUnit skipper = skipFrom[u];
    if (skipper != null) {
      skipper.skipBackward(FASTEST, tape, g);
    }
    if (u > 0) {
      units.get(u - 1).activateBackward(FASTEST, tape, g, share.moments()[u - 1]);
    } else if (dx != null) {
      dx[piece] = Arrays.copyOf(g, tape.length(0) * trunk.channels());
    }
  }
}
