package org.biomil.training;

import java.util.List;
import java.util.ServiceLoader;
import org.biomil.data.Dataset;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.biomil.training.internal.LocalWorkers;
import org.biomil.training.internal.UnavailableException;
import org.biomil.training.internal.Workers;

/**
 * Where work runs: this machine, or Apache Spark. Hand it to {@link Trainer#on}, {@link
 * CrossValidation#on} or {@link Search#on}. Executors read the recordings themselves, so every node
 * must see those files, and this program's class path, under the same names.
 *
 * <pre>{@code
 * try (Cluster cluster = Cluster.spark("spark://master:7077");
 *     Model model = Trainer.of("lpanet").on(cluster).train(strips)) {
 *   List<Prediction> predictions = cluster.predict(model, archive);
 * }
 * }</pre>
 */
public final class Cluster implements AutoCloseable {
  private final Workers workers;

  private Cluster(Workers workers) {
    this.workers = workers;
  }

  /** This machine's threads, where work runs unless it is sent elsewhere. */
  public static Cluster local() {
    return new Cluster(new LocalWorkers());
  }

  /**
   * Connects to Spark, which takes {@code biomil-spark} and Spark 3.5 on the class path. System
   * properties named {@code spark.*} configure it. If this program already has a Spark context,
   * that one is used, and left open.
   *
   * @param master such as {@code spark://host:7077} or {@code local[4]}
   * @throws IllegalStateException if Spark is missing or the master does not answer
   */
  public static Cluster spark(String master) {
    return ServiceLoader.load(Workers.Connector.class)
        .findFirst()
        .map(connector -> new Cluster(connector.connect(master)))
        .orElseThrow(
            () ->
                new UnavailableException(
                    "this installation was built without biomil-spark; build it with 'mvn -Pspark package'"));
  }

  /** What {@link Model#predict(Dataset)} gives, computed on the cluster. */
  public List<Prediction> predict(Model model, Dataset data) {
    return workers.predict(model, data);
  }

  /** Releases Spark's executors, unless the program brought its own Spark context. */
  @Override
  public void close() {
    workers.close();
  }

  Workers workers() {
    return workers;
  }
}
