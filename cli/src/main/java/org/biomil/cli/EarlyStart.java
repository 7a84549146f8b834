package org.biomil.cli;

import java.util.concurrent.CompletableFuture;
import org.nd4j.linalg.factory.Nd4j;

/** Loads ND4J's native libraries on another thread, while a command still reads its inputs. */
final class EarlyStart {
  private EarlyStart() {}

  /**
   * Runs {@code command}. It waits for the libraries, as an exit could leave them half unpacked.
   */
  static void beside(Runnable command) {
    CompletableFuture<Throwable> failure =
        CompletableFuture.runAsync(Nd4j::getEnvironment, task -> new Thread(task, "nd4j").start())
            .handle((done, problem) -> problem == null ? null : problem.getCause());
    try {
      command.run();
    } catch (NoClassDefFoundError e) {
      // Only the thread that tried first is told why.
      throw failure.join() instanceof Error cause ? cause : e;
    } finally {
      failure.join();
    }
  }
}
