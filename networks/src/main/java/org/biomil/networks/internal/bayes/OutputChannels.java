package org.biomil.networks.internal.bayes;

/** Where each value lies among the outputs that a {@link BagClassifier} gives an instance. */
public record OutputChannels(int classes) {
  /**
   * The first of the log class probabilities of the instance taken alone: an aggregator's logits.
   */
  public int local() {
    return 0;
  }

  /** The first of its class probabilities given the whole bag. */
  public int posterior() {
    return classes;
  }

  /** The first of the bag's class probabilities so far; at the last instance, the bag's result. */
  public int running() {
    return 2 * classes;
  }

  /** 1 if the likeliest labelling gives the instance a class other than the normal one. */
  public int affected() {
    return 3 * classes;
  }

  /** How unusual the instance is within that class, from 0 to 1. */
  public int atypicality() {
    return 3 * classes + 1;
  }

  /** The log likelihood of the whole bag. */
  public int logLikelihood() {
    return 3 * classes + 2;
  }

  /** The number of outputs. */
  public int count() {
    return 3 * classes + 3;
  }
}
