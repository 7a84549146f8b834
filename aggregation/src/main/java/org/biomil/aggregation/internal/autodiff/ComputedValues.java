package org.biomil.aggregation.internal.autodiff;

import java.util.List;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * A back end that computes numbers, as opposed to tracing, with the extra primitives for gradients.
 */
public interface ComputedValues extends Values {
  /** This gradient, summed over whatever {@code shape} was broadcast along. */
  Values sumTo(Values shape);

  /** These values, repeated to fill {@code shape}. */
  Values spreadTo(Values shape);

  /** The transpose of {@code matrix} times these channels, giving {@code inputs} channels. */
  Values transformBack(Values matrix, int inputs);

  /** The sum over all instances of this gradient times the transpose of {@code x}: a matrix. */
  Values outer(Values x);

  /** The bags' values at each step along the instances; 0 for a bag with none there. */
  List<Values> steps();

  /** The inverse of {@link #steps()}: {@code steps} laid out on these instances. */
  Values join(List<Values> steps);

  /** Uniform random numbers from 0 to 1 in this shape. */
  Values uniform(long seed);

  /** A matrix of parameters, or a vector if {@code matrix} is false, in this back end. */
  Values parameter(INDArray values, boolean matrix);

  /** {@code array}, which is {@code [bags, channels]} or has these instances, in this back end. */
  Values read(INDArray array, boolean perInstance);

  /** Fills {@code target}, which is c-ordered and of this shape; padding becomes 0. */
  void write(INDArray target);

  /** The sum of all values. */
  double total();
}
