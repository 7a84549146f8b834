package org.biomil.cli;

import org.biomil.training.Cluster;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that sends a command's work to Spark. */
final class SparkOption {
  @Option(
      names = "--spark",
      paramLabel = "MASTER",
      order = 85,
      description = "Run on Apache Spark, at spark://HOST:7077 or local[N].")
  private @Nullable String master;

  /** The cluster that the option or {@code spark-submit} names, or else this machine. */
  Cluster connect() {
    String named =
        master == null && Boolean.getBoolean("SPARK_SUBMIT")
            ? System.getProperty("spark.master")
            : master;
    return named == null ? Cluster.local() : Cluster.spark(named);
  }
}
