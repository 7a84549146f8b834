package org.biomil.networks.internal.baseline;

import java.util.Arrays;
import org.biomil.data.BadInputException;

/** Reads what a {@link Packer} wrote. It never allocates more than the vector itself holds. */
public final class Unpacker {
  private final double[] values;
  private int position;

  /** Reads from the start of {@code values}, which must all be finite. */
  public Unpacker(double[] values) {
    require(Arrays.stream(values).allMatch(Double::isFinite), "finite numbers");
    this.values = values;
  }

  /** Refuses the model unless {@code condition} holds. */
  public static void require(boolean condition, String expected) {
    if (!condition) {
      throw new BadInputException("damaged model: expected " + expected + " in its parameters");
    }
  }

  /** The next number. */
  public double number() {
    return vector(1)[0];
  }

  /** The next number, which must be a whole one from {@code min} to {@code max}. */
  public int integer(int min, int max) {
    double value = number();
    require(
        value >= min && value <= max && value == (int) value,
        "a whole number from " + min + " to " + max);
    return (int) value;
  }

  /** The next number, which counts at least one thing still to be read. */
  public int count() {
    return integer(1, values.length - position - 1);
  }

  /** The next number as one of {@code constants}, by position. */
  public <E> E choice(E[] constants) {
    return constants[integer(0, constants.length - 1)];
  }

  /** The next {@code length} numbers. */
  public double[] vector(int length) {
    require(length >= 0 && length <= values.length - position, length + " more numbers");
    position += length;
    return Arrays.copyOfRange(values, position - length, position);
  }

  /** The next rows, each of {@code width} numbers; there may be none. */
  public double[][] rows(int width) {
    double[][] rows = new double[integer(0, (values.length - position) / Math.max(1, width))][];
    Arrays.setAll(rows, i -> vector(width));
    return rows;
  }
}
