package org.biomil.data.internal.threads;

import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;

/**
 * One call of {@link Parallel#forEach}: its owner and any helpers take indices until none is left.
 */
final class ParallelLoop {
  /** How long a thread spins before it sleeps: about what waking it again would take. */
  static final long SPIN_NANOSECONDS = 100_000;

  private static final ThreadLocal<Boolean> INSIDE = ThreadLocal.withInitial(() -> false);

  private final int count;
  private final IntConsumer body;
  private final AtomicInteger seats;
  private final AtomicInteger next = new AtomicInteger();
  private final AtomicReference<Throwable> failure = new AtomicReference<>();
  private final Phaser working = new Phaser(1);

  ParallelLoop(int count, IntConsumer body, int helpers) {
    this.count = count;
    this.body = body;
    this.seats = new AtomicInteger(helpers);
  }

  /** Whether this thread is running the body of a loop. */
  static boolean inside() {
    return INSIDE.get();
  }

  /** Joins in, and returns true, if there is a seat and work left. */
  boolean help() {
    if (next.get() >= count || seats.get() <= 0 || seats.getAndDecrement() <= 0) {
      return false;
    }
    working.register();
    drain();
    working.arriveAndDeregister();
    return true;
  }

  /** The owner's part. It waits for helpers that have joined in, but not for any yet to wake. */
  void finish() {
    drain();
    long start = System.nanoTime();
    while (working.getUnarrivedParties() > 1 && System.nanoTime() - start < SPIN_NANOSECONDS) {
      Thread.onSpinWait();
    }
    working.arriveAndAwaitAdvance();
    if (failure.get() instanceof RuntimeException exception) {
      throw exception;
    } else if (failure.get() instanceof Error error) {
      throw error;
    }
  }

  private void drain() {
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
