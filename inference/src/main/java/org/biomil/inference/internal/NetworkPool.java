package org.biomil.inference.internal;

import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Function;
import java.util.function.Supplier;
import org.biomil.networks.internal.Families;
import org.biomil.networks.internal.Network;
import org.biomil.networks.internal.Stored;
import org.biomil.networks.internal.Target;
import org.deeplearning4j.nn.graph.ComputationGraph;

/**
 * A network, and copies of it for threads that predict at the same time: a graph holds the state of
 * its latest pass, so only one thread can use it. A copy is made when all are busy, and there are
 * never more networks than processors.
 */
final class NetworkPool {
  private final Description description;
  private final Network original;
  private final ReentrantLock turn = new ReentrantLock();
  private final Deque<Network> idle = new ConcurrentLinkedDeque<>();
  private final Semaphore copies = new Semaphore(Runtime.getRuntime().availableProcessors() - 1);

  /** Every use reads, so closing waits for them all. */
  private final ReentrantReadWriteLock life = new ReentrantReadWriteLock();

  private boolean closed;

  private record Copy(Target target, List<ComputationGraph> graphs, Record own) implements Stored {
    @Override
    public <T extends Record> T state(Class<T> type) {
      return Json.MAPPER.convertValue(Json.MAPPER.valueToTree(own), type);
    }
  }

  NetworkPool(Description description, Network original) {
    this.description = description;
    this.original = original;
  }

  /** Lends the network itself to {@code use} while no other thread has it. */
  <T> T withOriginal(Function<Network, T> use) {
    return whileOpen(() -> inTurn(use));
  }

  /** Lends the network or a copy to {@code use}, which must not change it. */
  <T> T withAny(Function<Network, T> use) {
    return whileOpen(
        () -> {
          if (turn.tryLock()) {
            try {
              return use.apply(original);
            } finally {
              turn.unlock();
            }
          }
          return copies.tryAcquire() ? withCopy(use) : inTurn(use);
        });
  }

  /** Waits for the uses in progress, and frees every network. */
  void close() {
    life.writeLock().lock();
    try {
      if (!closed) {
        closed = true;
        idle.forEach(Network::close);
        idle.clear();
        original.close();
      }
    } finally {
      life.writeLock().unlock();
    }
  }

  private <T> T whileOpen(Supplier<T> work) {
    life.readLock().lock();
    try {
      if (closed) {
        throw new IllegalStateException("the model is closed");
      }
      return work.get();
    } finally {
      life.readLock().unlock();
    }
  }

  private <T> T inTurn(Function<Network, T> use) {
    turn.lock();
    try {
      return use.apply(original);
    } finally {
      turn.unlock();
    }
  }

  private <T> T withCopy(Function<Network, T> use) {
    Network copy = idle.poll();
    try {
      copy = copy == null ? copy() : copy;
      return use.apply(copy);
    } finally {
      if (copy != null) {
        idle.push(copy);
      }
      copies.release();
    }
  }

  /** Reads only what prediction leaves alone, so the original may be in use. */
  private Network copy() {
    List<ComputationGraph> graphs = original.graphs().stream().map(NetworkPool::copy).toList();
    return Families.named(description.family())
        .restore(new Copy(description.target(), graphs, original.state()));
  }

  private static ComputationGraph copy(ComputationGraph graph) {
    ComputationGraph copy = new ComputationGraph(graph.getConfiguration().clone());
    copy.init(graph.numParams() == 0 ? null : graph.params().dup(), false);
    return copy;
  }
}
