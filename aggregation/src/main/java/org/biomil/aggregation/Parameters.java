package org.biomil.aggregation;

/**
 * The learned values of a formula, which are trained and saved with its layer. Asking for a name
 * declares it, and asking again gives the same values. Names hold letters, digits, dots and
 * hyphens.
 */
public interface Parameters {
  /** A vector with one channel for each of its {@code initial} values. It has no weight decay. */
  Tensor vector(String name, double... initial);

  /**
   * {@code W x}, with a matrix of {@code outputs} rows that starts Glorot-uniform. Returns {@code
   * outputs} channels for each instance or bag of {@code x}.
   */
  Tensor linear(String name, Tensor x, int outputs);

  /** {@code W x + b}, with a bias that starts at 0. */
  default Tensor dense(String name, Tensor x, int outputs) {
    return linear(name + ".w", x, outputs).plus(vector(name + ".b", new double[outputs]));
  }
}
