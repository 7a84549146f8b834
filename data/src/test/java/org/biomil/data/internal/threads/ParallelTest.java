package org.biomil.data.internal.threads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Phaser;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ParallelTest {
  private final int threads = Parallel.threads();

  @BeforeEach
  void useThreeThreads() {
    Parallel.setThreads(3);
  }

  @AfterEach
  void restore() {
    Parallel.setThreads(threads);
  }

  @Test
  void everyIndexHasRunOnceWhenALoopReturns() {
    int[] runs = new int[7];
    for (int round = 1; round <= 3000; round++) {
      Parallel.forEach(runs.length, i -> Parallel.forEach(1, nested -> runs[i]++));
      assertThat(runs).containsOnly(round);
    }
  }

  @Test
  void loopsInQuickSuccessionEachGetAllTheirThreads() {
    Phaser together = new Phaser(3);
    for (int round = 0; round < 50; round++) {
      Parallel.forEach(3, i -> together.arriveAndAwaitAdvance());
    }
    assertThat(together.getPhase()).isEqualTo(50);
  }

  @Test
  void helpersAreDaemonsAndSleepOnceThereIsNoWork() {
    Phaser together = new Phaser(3);
    Set<Thread> helpers = ConcurrentHashMap.newKeySet();
    Parallel.forEach(
        3,
        i -> {
          helpers.add(Thread.currentThread());
          together.arriveAndAwaitAdvance();
        });
    helpers.remove(Thread.currentThread());
    assertThat(helpers).hasSize(2).allMatch(Thread::isDaemon);
    for (Thread helper : helpers) {
      // The limit only ends a test that has failed.
      for (int look = 0; look < 60_000 && helper.getState() == Thread.State.RUNNABLE; look++) {
        LockSupport.parkNanos(1_000_000);
      }
      assertThat(helper.getState()).isNotEqualTo(Thread.State.RUNNABLE);
    }
  }

  @Test
  void aFailureReachesTheCaller() {
    assertThatThrownBy(() -> Parallel.forEach(9, i -> assertThat(i).isNotEqualTo(5)))
        .isInstanceOf(AssertionError.class);
  }
}
