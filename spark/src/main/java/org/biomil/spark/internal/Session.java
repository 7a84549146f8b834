package org.biomil.spark.internal;

import java.io.IOException;
import java.io.Serializable;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.ObjIntConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkContext$;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.broadcast.Broadcast;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.messages.Causes;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.training.internal.UnavailableException;
import scala.Function2;
import scala.collection.Iterator;
import scala.runtime.AbstractFunction1;
import scala.runtime.BoxedUnit;

/**
 * A Spark context that runs one task per input, and fails as local code would.
 *
 * @param owned whether biomil started the context, and so may stop it
 */
record Session(JavaSparkContext context, boolean owned) implements AutoCloseable {
  private static final Pattern STANDALONE = Pattern.compile("spark://([^:,/]+):(\\d{1,5})");
  private static final Pattern MASTER =
      Pattern.compile("local(\\[(\\*|[1-9]\\d*)(,\\s*\\d+)?])?|yarn|\\w+://.+");
  private static final int CONNECT_MILLIS = 10_000;
  private static final int PATIENCE_SECONDS = 60;

  static Session open(String master) {
    if (SparkContext$.MODULE$.getActive().isDefined()) {
      return new Session(new JavaSparkContext(SparkContext.getOrCreate()), false);
    }
    requireAnswer(master);
    SparkConf conf = SparkSettings.of(master);
    try {
      Session session = new Session(new JavaSparkContext(conf), true);
      CompletableFuture.delayedExecutor(PATIENCE_SECONDS, TimeUnit.SECONDS)
          .execute(session::warnIfIdle);
      return session;
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      throw new UnavailableException(
          "Spark did not start on " + master + ": " + Causes.describe(e), e);
    }
  }

  /** The cores of the executors that have joined so far. */
  int cores() {
    return call(context::defaultParallelism);
  }

  <T> Broadcast<T> broadcast(T value) {
    return call(() -> context.broadcast(value));
  }

  /** One partition, and so one task, for each input. */
  <T> JavaRDD<T> tasks(List<T> inputs) {
    return call(() -> context.parallelize(inputs, inputs.size()));
  }

  /** Passes each task's result, with its index, to {@code done} as it arrives. */
  <T, R> void each(JavaRDD<T> tasks, Function<T, R> work, ObjIntConsumer<R> done) {
    Function2<Object, TaskResult<R>, BoxedUnit> handler =
        (index, reply) -> {
          done.accept(reply.open(), (Integer) index);
          return BoxedUnit.UNIT;
        };
    call(
        () -> {
          JavaRDD<TaskResult<R>> replies = tasks.map(input -> TaskResult.of(work, input));
          context
              .sc()
              .runJob(replies.rdd(), new Only<TaskResult<R>>(), handler, replies.classTag());
          return replies;
        });
  }

  /** Every task's result, in order. */
  <T, R> List<R> collect(JavaRDD<T> tasks, Function<T, R> work) {
    List<R> results = new ArrayList<>(Collections.nCopies(tasks.getNumPartitions(), null));
    each(tasks, work, (result, index) -> results.set(index, result));
    return results;
  }

  /** Rethrows what a task threw; any other failure of {@code job} is the cluster's. */
  <T> T call(Callable<T> job) {
    try {
      return job.call();
    } catch (Exception e) {
      Throwable cause = e instanceof RuntimeException ? e : e.getCause();
      if (cause instanceof RuntimeException thrown && !context.sc().isStopped()) {
        throw thrown;
      }
      throw new UnavailableException("the Spark job failed: " + Causes.describe(e), e);
    }
  }

  @Override
  public void close() {
    if (owned) {
      context.close();
    }
  }

  /** Spark would try a master that is not there for a minute, in silence. */
  private static void requireAnswer(String master) {
    if (!MASTER.matcher(master).matches()) {
      throw new BadInputException(
          "expected a Spark master such as spark://HOST:7077 or local[4], found '" + master + "'");
    }
    Matcher address = STANDALONE.matcher(master);
    if (address.matches()) {
      try (Socket socket = new Socket()) {
        socket.connect(
            new InetSocketAddress(address.group(1), Integer.parseInt(address.group(2))),
            CONNECT_MILLIS);
      } catch (IOException | IllegalArgumentException e) {
        throw new UnavailableException(
            "no Spark master answers at " + master + " (" + Causes.describe(e) + ")", e);
      }
    }
  }

  private void warnIfIdle() {
    // Spark lists the driver among the executors.
    if (!context.sc().isStopped()
        && !context.isLocal()
        && context.sc().getExecutorMemoryStatus().size() <= 1) {
      Warnings.warn(
          "still waiting for a Spark executor: check that workers have free cores and memory, and"
              + " see biomil at the same path as this machine");
    }
  }

  /** The one element of a partition. */
  private static final class Only<T> extends AbstractFunction1<Iterator<T>, T>
      implements Serializable {
    @Override
    public T apply(Iterator<T> partition) {
      return partition.next();
    }
  }
}
