package org.biomil.data.internal.bags;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Char;
import us.hebi.matlab.mat.types.Matrix;

/** Reads MATLAB arrays as instances, labels and names. */
final class MatArrays {
  private static final int MAX_LENGTH = 10_000_000;

  private MatArrays() {}

  /** {@code array} as a real matrix with at least one value. */
  static Matrix matrix(Array array) {
    if (array instanceof Matrix matrix
        && !matrix.isComplex()
        && matrix.getNumDimensions() == 2
        && IntStream.of(matrix.getDimensions()).allMatch(n -> n > 0 && n <= MAX_LENGTH)) {
      return matrix;
    }
    throw new BadInputException("expected a real matrix of instances, found " + describe(array));
  }

  /** Row {@code index} of {@code matrix}, or that column if it is {@code transposed}. */
  static double[] instance(Matrix matrix, int index, boolean transposed) {
    double[] values = new double[transposed ? matrix.getNumRows() : matrix.getNumCols()];
    Arrays.setAll(
        values, f -> transposed ? matrix.getDouble(f, index) : matrix.getDouble(index, f));
    if (Arrays.stream(values).anyMatch(Double::isInfinite)) {
      throw new BadInputException("expected finite features or NaN, found Inf");
    }
    return values;
  }

  /** The numbers of a vector, the rows of a character array, or the single values of cells. */
  static List<String> texts(Array array) {
    if (array instanceof Char chars && chars.getNumElements() > 0) {
      return IntStream.range(0, chars.getNumRows()).mapToObj(r -> chars.getRow(r).strip()).toList();
    }
    List<String> texts = new ArrayList<>();
    if (array instanceof Cell cells) {
      for (int i = 0; i < cells.getNumElements(); i++) {
        texts.add(single(cells.get(i)));
      }
    } else if (array instanceof Matrix vector && isVector(vector)) {
      for (int i = 0; i < vector.getNumElements(); i++) {
        double value = vector.getDouble(i % vector.getNumRows(), i / vector.getNumRows());
        texts.add(value == (long) value ? Long.toString((long) value) : Double.toString(value));
      }
    } else if (array.getNumElements() > 0) {
      throw new BadInputException(
          "expected a vector of numbers or texts, found " + describe(array));
    }
    return texts;
  }

  /** The one value that {@code array} holds, perhaps once for each instance; empty if none. */
  static String single(Array array) {
    List<String> values = texts(array).stream().distinct().limit(2).toList();
    if (values.size() > 1) {
      throw new BadInputException("expected one label, found the conflicting labels " + values);
    }
    return values.isEmpty() ? "" : values.get(0);
  }

  static boolean isVector(Array array) {
    return array.getNumDimensions() == 2
        && Math.min(array.getNumRows(), array.getNumCols()) == 1
        && array.getNumElements() <= MAX_LENGTH;
  }

  private static String describe(Array array) {
    return array.getType() + " " + Arrays.toString(array.getDimensions());
  }
}
