package org.biomil.networks.internal.bayes;

import java.util.List;
import java.util.Random;

/** A {@link org.biomil.networks.internal.Network} that can generate bags like its training data. */
public interface BagSampler {
  /**
   * One generated bag.
   *
   * @param rows {@code [instance][feature]}
   * @param labels the class of each instance
   */
  record Draw(double[][] rows, int[] labels) {}

  /** The number of training bags of each class. */
  List<Integer> bagCounts();

  /** A sample of the sizes of the training bags. */
  List<Integer> bagSizes();

  /** A bag of class {@code label}, in the units of the training data. */
  Draw sample(int label, int size, Random random);
}
