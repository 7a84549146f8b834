package org.biomil.networks.internal.bayes;

import org.biomil.networks.internal.baseline.Packer;

/** A fitted model of bags of transformed features. Safe to share between threads. */
public interface BagModel {
  /** Reads one bag, {@code [instance][feature]}. */
  Reading read(double[][] bag);

  /** Appends this model to a parameter vector. */
  void pack(Packer out);

  /** What the model makes of one bag. */
  interface Reading {
    /** After each instance in turn, every bag class's log posterior up to a common constant. */
    double[][] running();

    /**
     * The log class probabilities of instance {@code j} taken alone, as an aggregator gets them.
     */
    double[] local(int j);

    /** The class probabilities of each instance, given those of the bag. */
    double[][] posteriors(double[] bag);

    /** The likeliest class of each instance in a bag of class {@code b}. */
    int[] labels(int b);

    /** The log density of the bag's features. */
    double logLikelihood();
  }
}
