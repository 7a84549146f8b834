package org.biomil.aggregation.internal.autodiff;

import org.nd4j.linalg.factory.Nd4j;

/** Decides whether layers compute in Java loops on the heap or in whole-array ND4J operations. */
public final class Placement {
  /** The system property that, set to {@link #ND4J}, makes the CPU take the path of a GPU. */
  public static final String PROPERTY = "biomil.kernels";

  /** See {@link #PROPERTY}. */
  public static final String ND4J = "nd4j";

  private Placement() {}

  /** Whether arrays live in main memory and biomil's own loops may work on them. */
  public static boolean onHeap() {
    return !ND4J.equals(System.getProperty(PROPERTY)) && Nd4j.getEnvironment().isCPU();
  }
}
