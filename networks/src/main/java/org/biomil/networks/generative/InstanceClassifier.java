package org.biomil.networks.generative;

import org.biomil.networks.internal.baseline.Packer;

/** A fitted model of P(I | F). Safe to share between threads. */
interface InstanceClassifier {
  /** The log probabilities, {@code [instance][class]}; always finite. */
  double[][] logProbabilities(double[][] x);

  void pack(Packer out);

  /** Fits classifiers to fixed rows, whose labels change from one call to the next. */
  interface Learner {
    InstanceClassifier fit(int[] labels);
  }
}
