package org.biomil.networks.internal.kernels;

/** Rounds as the vector kernels do, unless {@code Math.fma} would be emulated, and very slow. */
final class Rounding {
  private static final boolean FUSED =
      KernelChoice.vectorised() || KernelChoice.hasFusedMultiplyAdd();

  private Rounding() {}

  /** a b + c. */
  static float fma(float a, float b, float c) {
    return FUSED ? Math.fma(a, b, c) : a * b + c;
  }
}
