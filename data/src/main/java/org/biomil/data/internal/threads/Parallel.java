package org.biomil.data.internal.threads;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import org.biomil.data.BadInputException;
import org.jspecify.annotations.Nullable;

/** The one pool of worker threads. Its size starts from the system property biomil.threads. */
public final class Parallel {
  private static final int MAX_THREADS = 1024;
  private static final AtomicReference<ParallelLoop> LATEST = new AtomicReference<>();
  private static final AtomicInteger LINGERING = new AtomicInteger();
  private static final ForkJoinPool POOL =
      new ForkJoinPool(Math.max(4, Runtime.getRuntime().availableProcessors()));
  private static volatile int threads =
      Integer.getInteger("biomil.threads", Runtime.getRuntime().availableProcessors());

  private Parallel() {}

  /** How many threads a loop may use. */
  public static int threads() {
    return threads;
  }

  /** How many threads a loop would have if it started here: one inside another loop. */
  public static int threadsHere() {
    return ParallelLoop.inside() ? 1 : threads;
  }

  /** Sets {@link #threads()} for the whole process. */
  public static void setThreads(int count) {
    if (count < 1 || count > MAX_THREADS) {
      throw new BadInputException("expected 1 to " + MAX_THREADS + " threads, found " + count);
    }
    threads = count;
  }

  /**
   * Runs {@code body} for 0 to {@code count - 1}, in no fixed order, and rethrows the first
   * failure. A loop inside another runs on the calling thread. For results that do not depend on
   * the number of threads, give each index its own output and combine them in order afterwards.
   */
  public static void forEach(int count, IntConsumer body) {
    int helpers = Math.min(threads, count) - 1;
    if (helpers < 1 || ParallelLoop.inside()) {
      for (int i = 0; i < count; i++) {
        body.accept(i);
      }
      return;
    }
    ParallelLoop loop = new ParallelLoop(count, body, helpers);
    // Idle threads that still spin see only the latest loop, so an overlapping loop wakes
    // threads itself.
    boolean alone = LATEST.compareAndSet(null, loop);
    for (int t = alone ? LINGERING.get() : 0; t < helpers; t++) {
      POOL.execute(() -> helpAndLinger(loop));
    }
    try {
      loop.finish();
    } finally {
      LATEST.compareAndSet(loop, null);
    }
  }

  /** As {@link #forEach}, but this loop and those inside it run on the calling thread. */
  public static void inTurn(int count, IntConsumer body) {
    if (ParallelLoop.inside()) {
      forEach(count, body);
    } else {
      new ParallelLoop(count, body, 0).finish();
    }
  }

  /** A training step is a dozen short loops in a row, so a helper stays awake for the next. */
  private static void helpAndLinger(ParallelLoop first) {
    first.help();
    ParallelLoop seen = first;
    for (ParallelLoop loop = awaitOther(seen); loop != null; loop = awaitOther(seen)) {
      loop.help();
      seen = loop;
    }
  }

  @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on it.
  private static @Nullable ParallelLoop awaitOther(ParallelLoop seen) {
    LINGERING.incrementAndGet();
    long start = System.nanoTime();
    while (other(seen) == null && System.nanoTime() - start < ParallelLoop.SPIN_NANOSECONDS) {
      // The compiler may be waiting for this core.
      Thread.yield();
    }
    // Check again after leaving the idle count: a loop may have started that counted this
    // thread.
    LINGERING.decrementAndGet();
    return other(seen);
  }

  private static @Nullable ParallelLoop other(ParallelLoop seen) {
    ParallelLoop latest = LATEST.get();
    return seen.equals(latest) ? null : latest;
  }
}
