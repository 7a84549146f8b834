package org.biomil.aggregation;

/**
 * An immutable value in a formula: a vector of channels for each instance, for each bag, or for all
 * bags alike. Those three shapes are {@code [batch, channels, instances]}, {@code [batch,
 * channels]} and {@code [channels]}.
 *
 * <p>Arithmetic broadcasts: one channel stands for all, and a bag's value stands for each of its
 * instances. Reductions run over the instances of each bag and never see padding. The numbers
 * cannot be read, because a formula may be traced for export instead of computed.
 */
public interface Tensor {
  /** The number of channels. */
  int channels();

  /** The same {@code values}, one per channel, for all bags. */
  Tensor constant(double... values);

  /** {@code x + other}. */
  Tensor plus(Tensor other);

  /** {@code x + value}. */
  default Tensor plus(double value) {
    return plus(constant(value));
  }

  /** {@code x - other}. */
  Tensor minus(Tensor other);

  /** {@code x * other}, element by element. */
  Tensor times(Tensor other);

  /** {@code x * value}. */
  default Tensor times(double value) {
    return times(constant(value));
  }

  /** {@code x / other}. */
  Tensor over(Tensor other);

  /** {@code -x}. */
  default Tensor negate() {
    return times(-1);
  }

  /** {@code 1 - x}: the complement of a probability, or the negation of a condition. */
  default Tensor complement() {
    return constant(1).minus(this);
  }

  /** {@code e^x}. */
  Tensor exp();

  /** The natural logarithm. */
  Tensor log();

  /** {@code 1 / (1 + e^-x)}. */
  Tensor sigmoid();

  /** {@code log(sigmoid(x))}, finite for any finite x. */
  Tensor logSigmoid();

  /** The hyperbolic tangent. */
  Tensor tanh();

  /** {@code max(x, 0)}. */
  Tensor relu();

  /** The nearest value from {@code low} to {@code high}. */
  Tensor clip(double low, double high);

  /** The greatest whole number not above x. It has no gradient. */
  Tensor floor();

  /** The same values, through which no gradient flows. */
  Tensor detach();

  /** A condition: 1 where {@code x > other}, otherwise 0. */
  Tensor above(Tensor other);

  /** A condition: 1 where {@code x > value}, otherwise 0. */
  default Tensor above(double value) {
    return above(constant(value));
  }

  /** A condition: 1 where {@code x < value}, otherwise 0. */
  default Tensor below(double value) {
    return constant(value).above(this);
  }

  /** {@code yes} where this condition is 1 and {@code no} where it is 0. Both must be finite. */
  default Tensor choose(Tensor yes, Tensor no) {
    return times(yes).plus(complement().times(no));
  }

  /** The sum over each bag's instances. Returns {@code [batch, channels]}. */
  Tensor sum();

  /** The greatest value among each bag's instances. Returns {@code [batch, channels]}. */
  Tensor max();

  /** The number of instances in each bag, as one channel. */
  Tensor count();

  /** The mean over each bag's instances. Returns {@code [batch, channels]}. */
  default Tensor mean() {
    return sum().over(count());
  }

  /** {@code log(sum(e^x))} over each bag's instances, without overflow. */
  default Tensor logSumExp() {
    Tensor shift = detach().max();
    return minus(shift).exp().sum().log().plus(shift);
  }

  /** Each instance's place in its bag, from 0, as one channel. */
  Tensor position();

  /**
   * Each instance's rank in its bag, channel by channel: 0 for the greatest value, the earlier
   * instance first among equals. Ranks past {@code limit} are given as {@code limit}, which saves
   * sorting them.
   */
  Tensor rank(int limit);

  /** The sum of the channels, as one channel. */
  Tensor sumChannels();

  /** The greatest of the channels, as one channel. */
  Tensor maxChannels();

  /** Channels {@code from} up to but excluding {@code to}. */
  Tensor slice(int from, int to);

  /** These channels followed by those of {@code other}. */
  Tensor concat(Tensor other);
}
