package org.biomil.aggregation.internal.layer;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.biomil.aggregation.Tensor;
import org.biomil.data.BadInputException;

/**
 * How logits become probabilities: independent sigmoids, or one softmax.
 *
 * @param outputs the number of logits
 * @param prioritised the classes of a softmax that one instance can decide; empty for sigmoids
 */
public record Link(int outputs, List<Integer> prioritised) implements Serializable {
  /** Checks the sizes. */
  public Link {
    FormulaLayer.checkSize("classes", outputs);
    prioritised = prioritised.stream().distinct().sorted().toList();
    if (prioritised.stream().anyMatch(j -> j < 0 || j >= outputs || outputs < 2)) {
      throw new BadInputException(
          "expected prioritised classes among two or more, counted from 0; found "
              + prioritised
              + " of "
              + outputs);
    }
  }

  /** Whether this is a softmax. */
  public boolean exclusive() {
    return !prioritised.isEmpty();
  }

  /** The probabilities. */
  public Tensor probabilities(Tensor logits) {
    return exclusive() ? logSoftmax(logits).exp() : logits.sigmoid();
  }

  /** The terms of the cross-entropy (Eq. 12 and 27). */
  public Tensor loss(Tensor logits, Tensor labels) {
    return exclusive()
        ? labels.times(logSoftmax(logits)).negate()
        : labels.choose(logits.logSigmoid(), logits.negate().logSigmoid()).negate();
  }

  /** The log-odds of each class against the rest. */
  Tensor logOdds(Tensor logits) {
    if (!exclusive()) {
      return logits;
    }
    // 1 - p is exact enough unless p is near 1, which holds for one class at most.
    Tensor logP = logSoftmax(logits);
    Tensor leading = logP.above(Math.log(0.6));
    Tensor rest = logSumExp(logP.plus(leading.times(-1e30)));
    return logP.minus(leading.choose(rest, logP.exp().clip(0, 0.7).complement().log()));
  }

  /** {@code value} for the classes that a rule decides, and 0 for the others. */
  double[] forPrioritised(double value) {
    double[] values = new double[outputs];
    Arrays.fill(values, exclusive() ? 0 : value);
    prioritised.forEach(j -> values[j] = value);
    return values;
  }

  static Tensor logSoftmax(Tensor logits) {
    Tensor shifted = logits.minus(logits.detach().maxChannels());
    return shifted.minus(shifted.exp().sumChannels().log());
  }

  private static Tensor logSumExp(Tensor x) {
    Tensor shift = x.detach().maxChannels();
    return x.minus(shift).exp().sumChannels().log().plus(shift);
  }
}
