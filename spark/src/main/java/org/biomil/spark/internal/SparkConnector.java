package org.biomil.spark.internal;

import org.biomil.training.internal.UnavailableException;
import org.biomil.training.internal.Workers;

/** Checks that Spark can run here before any class of it is needed. */
public final class SparkConnector implements Workers.Connector {
  /** From this release on, Java refuses the call by which Spark 3.5 looks up the user. */
  private static final int FIRST_UNFIT_JAVA = 23;

  /** For the service loader. */
  public SparkConnector() {}

  @Override
  public Workers connect(String master) {
    requireJava(Runtime.version().feature());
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

  static void requireJava(int release) {
    if (release >= FIRST_UNFIT_JAVA) {
      throw new UnavailableException(
          "Spark 3.5 takes Java 17, and cannot start on Java %s or later; this is Java %s. Set JAVA_HOME to a Java 17"
              .formatted(FIRST_UNFIT_JAVA, release));
    }
  }

  private static boolean isPresent(String name) {
    return SparkConnector.class.getClassLoader().getResource(name.replace('.', '/') + ".class")
        != null;
  }
}
