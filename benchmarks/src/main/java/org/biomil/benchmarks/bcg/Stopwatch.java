package org.biomil.benchmarks.bcg;

import java.time.Duration;

/** The seconds since its creation: on the clock, and of processor time in the whole process. */
final class Stopwatch {
  private final long began = System.nanoTime();
  private final long used = processorNanos();

  double wall() {
    return (System.nanoTime() - began) / 1e9;
  }

  double cpu() {
    return (processorNanos() - used) / 1e9;
  }

  private static long processorNanos() {
    return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO).toNanos();
  }
}
