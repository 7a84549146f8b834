package org.biomil.training.internal;

import java.io.Serializable;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.biomil.data.Dataset;
import org.biomil.data.internal.Parallel;

/** Where independent tasks on one data set run: on this machine's threads, or on a cluster. */
public interface Workers {
  /** This machine's threads. */
  Workers LOCAL =
      new Workers() {
        @Override
        public <R> void run(Dataset data, List<? extends Task<R>> tasks, ObjIntConsumer<R> done) {
          Object lock = new Object();
          Parallel.forEach(
              tasks.size(),
              index -> {
                R result = tasks.get(index).run(data);
                synchronized (lock) {
                  done.accept(result, index);
                }
              });
        }
      };

  /** Work that needs nothing but the data, and gives the same result wherever it runs. */
  interface Task<R> extends Serializable {
    /** Does the work. */
    R run(Dataset data);
  }

  /** How many calls of {@link #run}, of a few tasks each, it takes to keep these workers busy. */
  default int jobs() {
    return 1;
  }

  /** Runs every task and passes each result, with its index, to {@code done}, one at a time. */
  <R> void run(Dataset data, List<? extends Task<R>> tasks, ObjIntConsumer<R> done);
}
