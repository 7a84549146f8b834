package org.biomil.aggregation;

/**
 * A rule that turns the probabilities of a bag's instances into the bag's.
 *
 * <p>A rule is one formula, stated for each class against the rest. The layer adapts it to
 * logistic, softmax and multi-label outputs, differentiates it and exports it. It holds no state:
 * learned values come from {@link Instances#parameters()}.
 */
@FunctionalInterface
public interface Aggregator {
  /**
   * Applies the rule to a batch of bags.
   *
   * @return for each bag and class, either weights of the instances or the bag's own score
   */
  Aggregate aggregate(Instances instances);

  /**
   * The log-odds that every instance of a bag of {@code bagSize} needs for the bag to be at even
   * odds. The classifier's bias starts there, so that a rule which adds up evidence does not start
   * saturated.
   */
  default double neutralLogOdds(double bagSize) {
    return 0;
  }

  /** Names a rule. List an implementation in {@code META-INF/services} to make the rule known. */
  interface Provider {
    /** The name in a rule's text, of lower-case letters, digits and hyphens. */
    String name();

    /** The rule with these options. */
    Aggregator create(Options options);
  }
}
