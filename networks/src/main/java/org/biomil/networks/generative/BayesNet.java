package org.biomil.networks.generative;

import java.util.Random;
import org.biomil.networks.internal.bayes.BagModel;
import org.biomil.networks.internal.bayes.BagSampler.Draw;

/** A fitted Bayes net over bag class, instance classes and features. */
interface BayesNet extends BagModel {
  /** The log evidence of each row for the normal class and for class {@code b}, in that order. */
  double[][] evidence(double[][] x, int b);

  /**
   * The E step for the bag of class {@code b} that fills {@code labels.length} columns of the two
   * rows of {@code evidence}, starting at {@code from}.
   *
   * @return the log probability of the labelling that was written to {@code labels}
   */
  double label(double[][] evidence, int from, int b, int[] labels);

  /** A random bag of class {@code b}, in transformed features. */
  Draw sample(int b, int size, Random random);
}
