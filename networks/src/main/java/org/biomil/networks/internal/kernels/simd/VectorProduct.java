package org.biomil.networks.internal.kernels.simd;

import static org.biomil.networks.internal.kernels.simd.Tiles.PANEL_STEP;
import static org.biomil.networks.internal.kernels.simd.VectorKernels.L;
import static org.biomil.networks.internal.kernels.simd.VectorKernels.S;

import jdk.incubator.vector.FloatVector;
import org.biomil.networks.internal.kernels.Matrix;

/**
 * One thread's matrix product. Blocks of A and C fit the second-level cache and a panel of B the
 * first; {@link Tiles} sweep down the rows of each block.
 */
final class VectorProduct {
  /** The vectors across a tile: 16 sums need the 32 registers that come with 512-bit vectors. */
  private static final int WIDEST = L >= 16 ? 4 : 3;

  private static final int DEEPEST = 128;
  private static final int TALLEST = 256;

  private final float[] panel = new float[DEEPEST * PANEL_STEP];
  private final float[] narrow = new float[Tiles.ROWS * L];
  private final Tiles tiles = new Tiles();

  void multiply(int m, int n, int k, Matrix a, Matrix b, Matrix c, boolean add) {
    int blocks = (k + DEEPEST - 1) / DEEPEST;
    int depth = (k + blocks - 1) / blocks;
    for (int row = 0; row < m; row += TALLEST) {
      for (int p = 0; p < k; p += depth) {
        block(
            Math.min(TALLEST, m - row),
            n,
            Math.min(depth, k - p),
            a.from(row, p),
            b.from(p, 0),
            c.from(row, 0),
            add || p > 0);
      }
    }
  }

  private void block(int m, int n, int depth, Matrix a, Matrix b, Matrix c, boolean add) {
    for (int column = 0; column < n; ) {
      int vectors = vectorsAcross(n - column);
      int width = Math.min(vectors * L, n - column);
      // The last vector steps back to end at the last column, so it may repeat some.
      int last = Math.max(0, width - L);
      usePanel(b.from(0, column), depth, width, last);
      if (width < L) {
        tiles.configure(a, m, depth, last, Matrix.of(narrow, L), add);
        sweepNarrow(m, width, c);
      } else {
        tiles.configure(a, m, depth, last, c, add);
        sweep(m, vectors, c.from(0, column));
      }
      column += width;
    }
  }

  /** The width of the next panel, chosen to leave no panel of a single vector. */
  private static int vectorsAcross(int columns) {
    int left = (columns + L - 1) / L;
    return left == WIDEST + 1 ? WIDEST - 1 : Math.max(2, Math.min(WIDEST, left));
  }

  /** Copies part of B into the panel, unless it is laid out as one already. */
  private void usePanel(Matrix b, int depth, int width, int last) {
    tiles.usePanel(panel, 0);
    if (b.columnStep() != 1 || width < L) {
      for (int j = 0; j < width; j++) {
        copyValues(b.data(), b.index(0, j), b.rowStep(), j, depth);
      }
    } else if (b.rowStep() == PANEL_STEP) {
      tiles.usePanel(b.data(), b.offset());
    } else {
      for (int j = 0; j < width; j += L) {
        int column = Math.min(j, last);
        copyVectors(b.data(), b.index(0, column), b.rowStep(), column, depth);
      }
    }
  }

  private void copyVectors(float[] b, int from, int step, int to, int count) {
    for (int p = 0; p < count; p++) {
      FloatVector.fromArray(S, b, from + p * step).intoArray(panel, to + p * PANEL_STEP);
    }
  }

  private void copyValues(float[] b, int from, int step, int to, int count) {
    for (int p = 0; p < count; p++) {
      panel[to + p * PANEL_STEP] = b[from + p * step];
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
