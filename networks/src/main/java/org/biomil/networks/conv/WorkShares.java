package org.biomil.networks.conv;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.internal.kernels.KernelChoice;

/**
 * Deals pieces into shares, each with its own sums, which are added in order afterwards. The deal
 * depends only on the number of pieces, so the number of threads never changes a result.
 */
final class WorkShares {
  private static final int MOST = 16;
  private static final int PIECES_EACH = 4;

  /** Work on one piece. */
  interface Task {
    void run(int piece, Share share);
  }

  /** One share's sums, by unit. */
  record Share(ChannelSums[] moments, float[][] weights) {}

  private final List<FusedUnit> units;
  private final List<Share> shares = new ArrayList<>();
  private int[] pieces = new int[0];
  private int count;

  WorkShares(List<FusedUnit> units) {
    this.units = units;
  }

  void deal(int[] pieces) {
    this.pieces = pieces;
    count =
        Math.min(Math.min(MOST, pieces.length), Math.max(PIECES_EACH, pieces.length / PIECES_EACH));
    while (shares.size() < count) {
      shares.add(
          new Share(
              units.stream().map(unit -> unit.norm.newMoments()).toArray(ChannelSums[]::new),
              units.stream().map(unit -> new float[unit.sumsLength()]).toArray(float[][]::new)));
    }
  }

  void forEach(Task task) {
    IntConsumer run =
        s -> {
          for (int i = s * pieces.length / count; i < (s + 1) * pieces.length / count; i++) {
            task.run(pieces[i], shares.get(s));
          }
        };
    Parallel.forEach(count, run);
  }

  List<ChannelSums> moments(int u) {
    return shares.subList(0, count).stream().map(share -> share.moments()[u]).toList();
  }

  void clearMoments() {
    shares.forEach(share -> Arrays.stream(share.moments()).forEach(ChannelSums::clear));
  }

  /** Moves the sums of the weights' gradients into {@code gradient}, leaving them zero. */
  void collectWeights(float[] gradient) {
    Parallel.forEach(
        count == 0 ? 0 : units.size(),
        u -> {
          float[] total = shares.get(0).weights()[u];
          for (Share share : shares.subList(1, count)) {
            KernelChoice.fastest().axpy(1, share.weights()[u], 0, total, 0, total.length);
            Arrays.fill(share.weights()[u], 0);
          }
          units.get(u).collect(total, gradient);
          Arrays.fill(total, 0);
        });
  }
}
