package org.biomil.aggregation.internal.autodiff;

import java.util.List;
import java.util.function.BinaryOperator;

/**
 * A tensor in one back end, with the primitives that every formula reduces to. Arguments come from
 * the same back end, and {@link TensorNode} has checked their shapes.
 */
public interface Values {
  /** Functions of one number. */
  enum Unary {
    EXP,
    LOG,
    SIGMOID,
    LOG_SIGMOID,
    TANH,
    FLOOR
  }

  /** Functions of two numbers. {@code GREATER} gives 0 or 1. */
  enum Binary {
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    MAX,
    MIN,
    GREATER
  }

  /** Functions of many numbers. */
  enum Reduction {
    SUM,
    MAX
  }

  /** One value per channel, for all bags. */
  Values constant(double[] values);

  /** Element by element. */
  Values map(Unary function);

  /** Element by element, with broadcasting. */
  Values combine(Binary function, Values other);

  /** Over the instances of each bag, without its padding. */
  Values reduceInstances(Reduction function);

  /** Over the channels. */
  Values reduceChannels(Reduction function);

  /** {@code matrix} times these channels, giving {@code outputs} channels. */
  Values transform(Values matrix, int outputs);

  /** Channels {@code from} up to {@code to}. */
  Values slice(int from, int to);

  /** These channels and then those of {@code other}, which has the same extent. */
  Values concat(Values other);

  /** See {@link org.biomil.aggregation.Tensor#position()}. */
  Values position();

  /** See {@link org.biomil.aggregation.Tensor#rank(int)}. */
  Values rank(int limit);

  /** Bags whose instances are {@code parts}, each of which has one value per bag. */
  Values stack(List<Values> parts);

  /** A back end that writes a formula down instead of computing it. */
  interface Symbolic extends Values {
    /** See {@link Scope#scan}; {@code step} is traced once. */
    Values scan(int channels, BinaryOperator<Values> step);
  }
}
