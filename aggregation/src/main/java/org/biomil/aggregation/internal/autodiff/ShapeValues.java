package org.biomil.aggregation.internal.autodiff;

import java.util.List;
import java.util.function.BinaryOperator;

/** A back end without numbers, for learning a formula's parameters and shape at no cost. */
public final class ShapeValues implements Values.Symbolic {
  @Override
  public Values constant(double[] values) {
    return this;
  }

  @Override
  public Values map(Unary function) {
    return this;
  }

  @Override
  public Values combine(Binary function, Values other) {
    return this;
  }

  @Override
  public Values reduceInstances(Reduction function) {
    return this;
  }

  @Override
  public Values reduceChannels(Reduction function) {
    return this;
  }

  @Override
  public Values transform(Values matrix, int outputs) {
    return this;
  }

  @Override
  public Values slice(int from, int to) {
    return this;
  }

  @Override
  public Values concat(Values other) {
    return this;
  }

  @Override
  public Values position() {
    return this;
  }

  @Override
  public Values rank(int limit) {
    return this;
  }

  @Override
  public Values stack(List<Values> parts) {
    return this;
  }

  @Override
  public Values scan(int channels, BinaryOperator<Values> step) {
    return step.apply(this, this);
  }
}
