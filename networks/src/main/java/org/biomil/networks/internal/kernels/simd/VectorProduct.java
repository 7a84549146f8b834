package org.biomil.networks.internal.kernels.simd;

import static org.biomil.networks.internal.kernels.simd.VectorKernels.L;
import static org.biomil.networks.internal.kernels.simd.VectorKernels.S;

import jdk.incubator.vector.FloatVector;
import org.biomil.networks.internal.kernels.Matrix;

/**
 * One thread's matrix product. It copies B a panel at a time into a buffer that fits the
 * first-level cache, and sweeps {@link Tiles} down the rows of C.
 */
final class VectorProduct {
  /** The vectors across a tile: 16 sums need the 32 registers that come with 512-bit vectors. */
  private static final int WIDEST = L >= 16 ? 4 : 3;

  private static final int DEEPEST = 128;

  private final float[] panel = new float[DEEPEST * Tiles.PANEL_STEP];
  private final float[] narrow = new float[Tiles.ROWS * L];
  private final Tiles tiles = new Tiles(panel);

  void multiply(int m, int n, int k, Matrix a, Matrix b, Matrix c, boolean add) {
    int blocks = (k + DEEPEST - 1) / DEEPEST;
    int blockDepth = (k + blocks - 1) / blocks;
    for (int column = 0; column < n; ) {
      int vectors = vectorsAcross(n - column);
      int width = Math.min(vectors * L, n - column);
      for (int p = 0; p < k; p += blockDepth) {
        int depth = Math.min(blockDepth, k - p);
        // The last vector steps back to end at the last column, so it may repeat some.
        int last = Math.max(0, width - L);
        pack(b.from(p, column), depth, vectors, width, last);
        tiles.configure(
            a.from(0, p), m, depth, last, width < L ? Matrix.of(narrow, L) : c, add || p > 0);
        if (width < L) {
          sweepNarrow(m, width, c);
        } else {
          sweep(m, vectors, c.from(0, column));
        }
      }
      column += width;
    }
  }

  /** The width of the next panel, chosen to leave no panel of a single vector. */
  private static int vectorsAcross(int columns) {
    int left = (columns + L - 1) / L;
    return left == WIDEST + 1 ? WIDEST - 1 : Math.max(2, Math.min(WIDEST, left));
  }

  private void pack(Matrix b, int depth, int vectors, int width, int last) {
    for (int v = 0; v < vectors; v++) {
      int from = b.index(0, Math.min(v * L, last));
      if (b.columnStep() == 1 && width >= L) {
        copyVectors(b.data(), from, b.rowStep(), v * L, depth);
      } else {
        for (int j = 0; j < Math.min(L, width); j++) {
          copyValues(b.data(), from + j * b.columnStep(), b.rowStep(), v * L + j, depth);
        }
      }
    }
  }

  private void copyVectors(float[] b, int from, int fromStep, int to, int count) {
    for (int p = 0; p < count; p++) {
      FloatVector.fromArray(S, b, from + p * fromStep).intoArray(panel, to + p * Tiles.PANEL_STEP);
    }
  }

  private void copyValues(float[] b, int from, int fromStep, int to, int count) {
    for (int p = 0; p < count; p++) {
      panel[to + p * Tiles.PANEL_STEP] = b[from + p * fromStep];
    }
  }

  private void sweep(int m, int vectors, Matrix c) {
    for (int row = 0; row < m; row += Tiles.ROWS) {
      switch (vectors) {
        case 4 -> tiles.fourWide(row, c.index(row, 0));
        case 3 -> tiles.threeWide(row, c.index(row, 0));
        default -> tiles.twoWide(row, c.index(row, 0));
      }
    }
  }

  /** Rows shorter than a vector pass through a buffer whose rows are a vector long. */
  private void sweepNarrow(int m, int width, Matrix c) {
    for (int row = 0; row < m; row += Tiles.ROWS) {
      int rows = Math.min(Tiles.ROWS, m - row);
      for (int i = 0; i < rows; i++) {
        System.arraycopy(c.data(), c.index(row + i, 0), narrow, i * L, width);
      }
      tiles.twoWide(row, 0);
      for (int i = 0; i < rows; i++) {
        System.arraycopy(narrow, i * L, c.data(), c.index(row + i, 0), width);
      }
    }
  }
}
