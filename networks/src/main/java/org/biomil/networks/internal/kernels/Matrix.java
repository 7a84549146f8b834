package org.biomil.networks.internal.kernels;

/**
 * A view of an array in which element (i, j) is {@code data[offset + i * rowStep + j *
 * columnStep]}. Rows may overlap, which turns a signal into the matrix of its windows for free.
 */
public record Matrix(float[] data, int offset, int rowStep, int columnStep) {
  /** The row-major matrix with rows of {@code columns} values. */
  public static Matrix of(float[] data, int columns) {
    return new Matrix(data, 0, columns, 1);
  }

  /** The same values with rows and columns swapped. */
  public Matrix transposed() {
    return new Matrix(data, offset, columnStep, rowStep);
  }

  /** The part whose first element is ({@code row}, {@code column}). */
  public Matrix from(int row, int column) {
    return new Matrix(data, index(row, column), rowStep, columnStep);
  }

  /** Where an element lies in {@link #data}. */
  public int index(int row, int column) {
    return offset + row * rowStep + column * columnStep;
  }
}
