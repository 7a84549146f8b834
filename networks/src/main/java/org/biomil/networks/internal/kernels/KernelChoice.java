package org.biomil.networks.internal.kernels;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.lang.reflect.InvocationTargetException;
import java.util.concurrent.atomic.AtomicLong;
import org.biomil.data.internal.messages.Warnings;

/** Chooses between the plain and the vector kernels. */
public final class KernelChoice {
  /** The multiply-adds that plain loops finish while the vector kernels would still be compiled. */
  private static final long WARM_UP_WORK = 100_000_000;

  private static final Kernels PLAIN = new Kernels();
  private static final Kernels FASTEST = load();
  private static final AtomicLong WORK = new AtomicLong();

  private KernelChoice() {}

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

  /** Whether the processor has fused multiply-add, as far as this JVM tells. */
  public static boolean hasFusedMultiplyAdd() {
    try {
      HotSpotDiagnosticMXBean vm =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return vm != null && Boolean.parseBoolean(vm.getVMOption("UseFMA").getValue());
    } catch (IllegalArgumentException | LinkageError unknown) {
      return false;
    }
  }

  // A launcher may add the module in a layer of its own, so only loading the class can tell.
  private static Kernels load() {
    try {
      return Class.forName(KernelChoice.class.getPackageName() + ".simd.VectorKernels")
          .asSubclass(Kernels.class)
          .getConstructor()
          .newInstance();
    } catch (InvocationTargetException unfitProcessor) {
      return PLAIN;
    } catch (ReflectiveOperationException | LinkageError absent) {
      Warnings.warn(
          "networks run several times slower than they could: start Java with"
              + " --add-modules=jdk.incubator.vector");
      return PLAIN;
    }
  }
}
