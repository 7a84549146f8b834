package org.biomil.aggregation;

/**
 * A rule's answer. Its kind decides how it extends from one class to a softmax; for logistic and
 * multi-label outputs each class stands alone. Equation numbers are those of Jin, "Go Beyond
 * Multiple Instance Neural Networks".
 */
public sealed interface Aggregate {
  /**
   * A mean of the instances' probabilities. In a softmax, the weights of the winning prioritised
   * class apply to every class (Eq. 9 and 10).
   *
   * @param logWeights per instance; normalised for you
   */
  record Average(Tensor logWeights) implements Aggregate {}

  /**
   * An {@link Average} whose winning class is the one with the most votes (Eq. 11).
   *
   * @param logWeights per instance; normalised for you
   * @param votes per bag and class
   */
  record Elected(Tensor logWeights, Tensor votes) implements Aggregate {}

  /**
   * A mean whose weights are reported beside the instances' probabilities (Eq. 13).
   *
   * @param logWeights per instance, as one channel or one per class; normalised for you
   */
  record Attention(Tensor logWeights) implements Aggregate {}

  /**
   * Any other function of each class's probabilities. In a softmax, it gives the prioritised
   * classes; the others take their probability at one instance, and all are renormalised (Eq. 22).
   *
   * @param logOdds per bag and class
   * @param rank of that instance by the winning class, from 1
   */
  record Odds(Tensor logOdds, int rank) implements Aggregate {
    /** The classes without priority follow the top instance. */
    public Odds(Tensor logOdds) {
      this(logOdds, 1);
    }
  }

  /**
   * Scores that treat all classes alike, whatever their priority. A softmax normalises {@code
   * present} over the classes; a class that stands alone has log-odds {@code present - absent}.
   *
   * @param present per bag, the logarithm of the support for each class
   * @param absent per bag, the logarithm of the support against each class
   */
  record Evidence(Tensor present, Tensor absent) implements Aggregate {}
}
