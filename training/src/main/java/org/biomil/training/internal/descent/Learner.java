package org.biomil.training.internal.descent;

import java.util.Map;

/** Moves the parameters of one graph, in place, an epoch at a time. */
public interface Learner {
  /** The key of the mean training loss in an epoch's figures. */
  String LOSS = "loss";

  /** Goes on from the graph's present parameters and these {@link #moments()}. */
  void start(float[] moments);

  /** Trains epoch {@code epoch}, counted from 0, and returns its mean losses by name. */
  Map<String, Double> epoch(int epoch);

  /** The mean loss of the held-out bags, of which there must be some. */
  double validationLoss();

  /** Adam's first moments of all parameters, then the second. */
  float[] moments();

  /** The number of steps in every epoch. */
  int steps();
}
