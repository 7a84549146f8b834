package org.biomil.networks.internal.kernels.simd;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.biomil.networks.internal.kernels.simd.VectorKernels.L;
import static org.biomil.networks.internal.kernels.simd.VectorKernels.S;

import jdk.incubator.vector.FloatVector;
import org.biomil.networks.internal.kernels.Matrix;

/**
 * The inner loops of the matrix product: four rows by two, three or four vectors of C stay in
 * registers while a panel of B streams past. Sum {@code sRV} is row R, vector V; the sums are spelt
 * out because only local variables live in registers. A tile that hangs over the last row repeats
 * that row, so edges need no code of their own.
 */
final class Tiles {
  static final int ROWS = 4;

  /** Floats per row of the panel. A power of two lets the compiler hoist the bounds checks. */
  static final int PANEL_STEP = 4 * L;

  private static final float[] ZEROS = new float[4 * L];

  private float[] b = ZEROS;
  private int bOffset;
  private float[] a = ZEROS;
  private int aOffset;
  private int aRowStep;
  private int aColumnStep;
  private int rows;
  private int depth;
  private int last;
  private float[] c = ZEROS;
  private int cStep;

  /** Sums start from C (keep is 1) or from zeros (keep is 0), without a branch to mispredict. */
  private float[] start = ZEROS;

  private int keep;

  /** Sets B, whose rows must be {@link #PANEL_STEP} apart. */
  void usePanel(float[] data, int offset) {
    this.b = data;
    this.bOffset = offset;
  }

  /** Sets A, of rows x depth, the column of a tile's last vector, C, and whether to add to it. */
  void configure(Matrix left, int rows, int depth, int last, Matrix result, boolean add) {
    this.a = left.data();
    this.aOffset = left.offset();
    this.aRowStep = left.rowStep();
    this.aColumnStep = left.columnStep();
    this.rows = rows;
    this.depth = depth;
    this.last = last;
    this.c = result.data();
    this.cStep = result.rowStep();
    this.start = add ? c : ZEROS;
    this.keep = add ? 1 : 0;
  }

  /** Updates the tile of 2 vectors that starts at row {@code row} of A and at c[c0]. */
  void twoWide(int row, int c0) {
    int below = rows - 1 - row;
    int c1 = c0 + Math.min(1, below) * cStep;
    int c2 = c0 + Math.min(2, below) * cStep;
    int c3 = c0 + Math.min(3, below) * cStep;
    FloatVector s00 = fromArray(S, start, keep * c0);
    FloatVector s01 = fromArray(S, start, keep * c0 + last);
    FloatVector s10 = fromArray(S, start, keep * c1);
    FloatVector s11 = fromArray(S, start, keep * c1 + last);
    FloatVector s20 = fromArray(S, start, keep * c2);
    FloatVector s21 = fromArray(S, start, keep * c2 + last);
    FloatVector s30 = fromArray(S, start, keep * c3);
    FloatVector s31 = fromArray(S, start, keep * c3 + last);
    int a0 = aOffset + row * aRowStep;
    int a1 = a0 + Math.min(1, below) * aRowStep;
    int a2 = a0 + Math.min(2, below) * aRowStep;
    int a3 = a0 + Math.min(3, below) * aRowStep;
    int step = aColumnStep;
    for (int p = 0; p < depth; p++) {
      int at = p * step;
      FloatVector b0 = fromArray(S, b, bOffset + p * PANEL_STEP);
      FloatVector b1 = fromArray(S, b, bOffset + p * PANEL_STEP + last);
      FloatVector x = broadcast(S, a[a0 + at]);
      s00 = x.fma(b0, s00);
      s01 = x.fma(b1, s01);
      x = broadcast(S, a[a1 + at]);
      s10 = x.fma(b0, s10);
      s11 = x.fma(b1, s11);
      x = broadcast(S, a[a2 + at]);
      s20 = x.fma(b0, s20);
      s21 = x.fma(b1, s21);
      x = broadcast(S, a[a3 + at]);
      s30 = x.fma(b0, s30);
      s31 = x.fma(b1, s31);
    }
    s01.intoArray(c, c0 + last);
    s00.intoArray(c, c0);
    s11.intoArray(c, c1 + last);
    s10.intoArray(c, c1);
    s21.intoArray(c, c2 + last);
    s20.intoArray(c, c2);
    s31.intoArray(c, c3 + last);
    s30.intoArray(c, c3);
  }

  /** Updates the tile of 3 vectors that starts at row {@code row} of A and at c[c0]. */
  void threeWide(int row, int c0) {
    int below = rows - 1 - row;
    int c1 = c0 + Math.min(1, below) * cStep;
    int c2 = c0 + Math.min(2, below) * cStep;
    int c3 = c0 + Math.min(3, below) * cStep;
    FloatVector s00 = fromArray(S, start, keep * c0);
    FloatVector s01 = fromArray(S, start, keep * c0 + L);
    FloatVector s02 = fromArray(S, start, keep * c0 + last);
    FloatVector s10 = fromArray(S, start, keep * c1);
    FloatVector s11 = fromArray(S, start, keep * c1 + L);
    FloatVector s12 = fromArray(S, start, keep * c1 + last);
    FloatVector s20 = fromArray(S, start, keep * c2);
    FloatVector s21 = fromArray(S, start, keep * c2 + L);
    FloatVector s22 = fromArray(S, start, keep * c2 + last);
    FloatVector s30 = fromArray(S, start, keep * c3);
    FloatVector s31 = fromArray(S, start, keep * c3 + L);
    FloatVector s32 = fromArray(S, start, keep * c3 + last);
    int a0 = aOffset + row * aRowStep;
    int a1 = a0 + Math.min(1, below) * aRowStep;
    int a2 = a0 + Math.min(2, below) * aRowStep;
    int a3 = a0 + Math.min(3, below) * aRowStep;
    int step = aColumnStep;
    for (int p = 0; p < depth; p++) {
      int at = p * step;
      FloatVector b0 = fromArray(S, b, bOffset + p * PANEL_STEP);
      FloatVector b1 = fromArray(S, b, bOffset + p * PANEL_STEP + L);
      FloatVector b2 = fromArray(S, b, bOffset + p * PANEL_STEP + last);
      FloatVector x = broadcast(S, a[a0 + at]);
      s00 = x.fma(b0, s00);
      s01 = x.fma(b1, s01);
      s02 = x.fma(b2, s02);
      x = broadcast(S, a[a1 + at]);
      s10 = x.fma(b0, s10);
      s11 = x.fma(b1, s11);
      s12 = x.fma(b2, s12);
      x = broadcast(S, a[a2 + at]);
      s20 = x.fma(b0, s20);
      s21 = x.fma(b1, s21);
      s22 = x.fma(b2, s22);
      x = broadcast(S, a[a3 + at]);
      s30 = x.fma(b0, s30);
      s31 = x.fma(b1, s31);
      s32 = x.fma(b2, s32);
    }
    s02.intoArray(c, c0 + last);
    s01.intoArray(c, c0 + L);
    s00.intoArray(c, c0);
    s12.intoArray(c, c1 + last);
    s11.intoArray(c, c1 + L);
    s10.intoArray(c, c1);
    s22.intoArray(c, c2 + last);
    s21.intoArray(c, c2 + L);
    s20.intoArray(c, c2);
    s32.intoArray(c, c3 + last);
    s31.intoArray(c, c3 + L);
    s30.intoArray(c, c3);
  }

  /** Updates the tile of 4 vectors that starts at row {@code row} of A and at c[c0]. */
  void fourWide(int row, int c0) {
    int below = rows - 1 - row;
    int c1 = c0 + Math.min(1, below) * cStep;
    int c2 = c0 + Math.min(2, below) * cStep;
    int c3 = c0 + Math.min(3, below) * cStep;
    FloatVector s00 = fromArray(S, start, keep * c0);
    FloatVector s01 = fromArray(S, start, keep * c0 + L);
    FloatVector s02 = fromArray(S, start, keep * c0 + 2 * L);
    FloatVector s03 = fromArray(S, start, keep * c0 + last);
    FloatVector s10 = fromArray(S, start, keep * c1);
    FloatVector s11 = fromArray(S, start, keep * c1 + L);
    FloatVector s12 = fromArray(S, start, keep * c1 + 2 * L);
    FloatVector s13 = fromArray(S, start, keep * c1 + last);
    FloatVector s20 = fromArray(S, start, keep * c2);
    FloatVector s21 = fromArray(S, start, keep * c2 + L);
    FloatVector s22 = fromArray(S, start, keep * c2 + 2 * L);
    FloatVector s23 = fromArray(S, start, keep * c2 + last);
    FloatVector s30 = fromArray(S, start, keep * c3);
    FloatVector s31 = fromArray(S, start, keep * c3 + L);
    FloatVector s32 = fromArray(S, start, keep * c3 + 2 * L);
    FloatVector s33 = fromArray(S, start, keep * c3 + last);
    int a0 = aOffset + row * aRowStep;
    int a1 = a0 + Math.min(1, below) * aRowStep;
    int a2 = a0 + Math.min(2, below) * aRowStep;
    int a3 = a0 + Math.min(3, below) * aRowStep;
    int step = aColumnStep;
    for (int p = 0; p < depth; p++) {
      int at = p * step;
      FloatVector b0 = fromArray(S, b, bOffset + p * PANEL_STEP);
      FloatVector b1 = fromArray(S, b, bOffset + p * PANEL_STEP + L);
      FloatVector b2 = fromArray(S, b, bOffset + p * PANEL_STEP + 2 * L);
      FloatVector b3 = fromArray(S, b, bOffset + p * PANEL_STEP + last);
      FloatVector x = broadcast(S, a[a0 + at]);
      s00 = x.fma(b0, s00);
      s01 = x.fma(b1, s01);
      s02 = x.fma(b2, s02);
      s03 = x.fma(b3, s03);
      x = broadcast(S, a[a1 + at]);
      s10 = x.fma(b0, s10);
      s11 = x.fma(b1, s11);
      s12 = x.fma(b2, s12);
      s13 = x.fma(b3, s13);
      x = broadcast(S, a[a2 + at]);
      s20 = x.fma(b0, s20);
      s21 = x.fma(b1, s21);
      s22 = x.fma(b2, s22);
      s23 = x.fma(b3, s23);
      x = broadcast(S, a[a3 + at]);
      s30 = x.fma(b0, s30);
      s31 = x.fma(b1, s31);
      s32 = x.fma(b2, s32);
      s33 = x.fma(b3, s33);
    }
    s03.intoArray(c, c0 + last);
    s02.intoArray(c, c0 + 2 * L);
    s01.intoArray(c, c0 + L);
    s00.intoArray(c, c0);
    s13.intoArray(c, c1 + last);
    s12.intoArray(c, c1 + 2 * L);
    s11.intoArray(c, c1 + L);
    s10.intoArray(c, c1);
    s23.intoArray(c, c2 + last);
    s22.intoArray(c, c2 + 2 * L);
    s21.intoArray(c, c2 + L);
    s20.intoArray(c, c2);
    s33.intoArray(c, c3 + last);
    s32.intoArray(c, c3 + 2 * L);
    s31.intoArray(c, c3 + L);
    s30.intoArray(c, c3);
  }
}
