/**
 * Runs biomil's jobs on Apache Spark. Users reach it through {@link org.biomil.training.Cluster}.
 * The driver sends out lists of bags and models; executors open the recordings.
 */
package org.biomil.spark.internal;
