package org.biomil.networks.internal.baseline;

import java.util.stream.DoubleStream;

/** Writes a fitted model as one flat parameter vector, which {@link Unpacker} reads back. */
public final class Packer {
  private final DoubleStream.Builder values = DoubleStream.builder();

  /** Appends one number. */
  public Packer number(double value) {
    values.add(value);
    return this;
  }

  /** Appends a vector without its length. */
  public Packer vector(double[] vector) {
    for (double value : vector) {
      values.add(value);
    }
    return this;
  }

  /** Appends the number of rows, then the rows without their length. */
  public Packer rows(double[][] rows) {
    number(rows.length);
    for (double[] row : rows) {
      vector(row);
    }
    return this;
  }

  /** Everything appended; may be called once. */
  public double[] toArray() {
    return values.build().toArray();
  }
}
