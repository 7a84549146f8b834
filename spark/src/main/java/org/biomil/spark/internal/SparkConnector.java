package org.biomil.spark.internal;

import org.biomil.training.internal.UnavailableException;
import org.biomil.training.internal.Workers;

/** Checks that Spark can run here before any class of it is needed. */
public final class SparkConnector implements Workers.Connector {
  /** For the service loader. */
  public SparkConnector() {}

  @Override
  public Workers connect(String master) {
    if (!isPresent("org.apache.spark.SparkContext")) {
      throw new UnavailableException(
          "Spark's libraries are missing: set SPARK_HOME to an installation of Spark 3.5, or build"
              + " lib/spark with 'mvn -Pspark package'");
    }
    if (!isPresent("scala.collection.IterableLike")) {
      throw new UnavailableException(
          "expected Spark 3.5 for Scala 2.12, found a Spark for another Scala; see SPARK_HOME");
    }
    if (!Object.class.getModule().isExported("sun.nio.ch", getClass().getModule())) {
      throw new UnavailableException(
          "Spark needs Java started with the --add-opens options in bin/spark.options");
    }
    return new SparkWorkers(Session.open(master));
  }

  private static boolean isPresent(String name) {
    return SparkConnector.class.getClassLoader().getResource(name.replace('.', '/') + ".class")
        != null;
  }
}
