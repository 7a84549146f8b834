package org.biomil.data.internal;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import org.biomil.data.BadInputException;

/** The one pool of worker threads. Its size starts from the system property biomil.threads. */
public final class Parallel {
  private static final int MAX_THREADS = 1024;
  private static final ThreadLocal<Boolean> INSIDE = ThreadLocal.withInitial(() -> false);
  private static final ForkJoinPool POOL =
      new ForkJoinPool(Math.max(4, Runtime.getRuntime().availableProcessors()));
  private static volatile int threads =
      Integer.getInteger("biomil.threads", Runtime.getRuntime().availableProcessors());

  private Parallel() {}

  /** How many threads a loop may use. */
  public static int threads() {
    return threads;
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
    if (helpers < 1 || INSIDE.get()) {
      for (int i = 0; i < count; i++) {
        body.accept(i);
      }
      return;
    }
    AtomicInteger next = new AtomicInteger();
    AtomicReference<Throwable> failure = new AtomicReference<>();
    Runnable worker = () -> drain(next, count, body, failure);
    ForkJoinTask<?>[] tasks = new ForkJoinTask<?>[helpers];
    for (int t = 0; t < helpers; t++) {
      tasks[t] = POOL.submit(worker);
    }
    worker.run();
    for (ForkJoinTask<?> task : tasks) {
      task.quietlyJoin();
    }
    if (failure.get() instanceof RuntimeException exception) {
      throw exception;
    } else if (failure.get() instanceof Error error) {
      throw error;
    }
  }

  private static void drain(
      AtomicInteger next, int count, IntConsumer body, AtomicReference<Throwable> failure) {
    INSIDE.set(true);
    try {
      for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
        body.accept(i);
      }
    } catch (RuntimeException | Error e) {
      failure.compareAndSet(null, e);
      next.set(count);
    } finally {
      INSIDE.set(false);
    }
  }
}
