package org.biomil.networks.internal.heartbeat;

/** Says how much instances look like a target. Several threads may call it at once. */
public interface Detector {
  /** A positive ratio for each of {@code instances}, which have unit length or are 0. */
  double[] confidences(double[][] instances);

  /** The shapes that it looks for, if it has any. */
  default double[][] targets() {
    return new double[0][];
  }
}
