package org.biomil.networks.internal.kernels;

import java.util.concurrent.atomic.AtomicLong;

/** Chooses between the plain and the vector kernels. */
public final class Backend {
  /** The multiply-adds that plain loops finish while the vector kernels would still be compiled. */
  private static final long WARM_UP_WORK = 100_000_000;

  private static final Kernels PLAIN = new Kernels();
  private static final Kernels FASTEST = load();
  private static final AtomicLong WORK = new AtomicLong();

  private Backend() {}

  /** Whether the vector module is present and the processor has fused multiply-add. */
  public static boolean vectorised() {
    return FASTEST.lanes() > 1;
  }

  /** The vector kernels if they run here, else the plain ones. */
  public static Kernels fastest() {
    return FASTEST;
  }

  /**
   * The kernels for a job of so many multiply-adds. Vector code crawls until it is compiled, so a
   * process does its first small jobs in plain loops. The choice shows in no result, provided the
   * job uses none of the sums that {@link Kernels} marks as depending on the vector width.
   */
  public static Kernels forWork(long multiplyAdds) {
    return WORK.get() > WARM_UP_WORK || WORK.addAndGet(multiplyAdds) > WARM_UP_WORK
        ? FASTEST
        : PLAIN;
  }

  // A launcher may add the module in a layer of its own, so only loading the class can tell.
  private static Kernels load() {
    try {
      return Class.forName(Backend.class.getPackageName() + ".simd.VectorKernels")
          .asSubclass(Kernels.class)
          .getConstructor()
          .newInstance();
    } catch (ReflectiveOperationException | LinkageError absent) {
      return PLAIN;
    }
  }
}
