package org.biomil.networks.internal;

import org.deeplearning4j.nn.conf.ComputationGraphConfiguration;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.learning.config.Adam;

/** The configuration that every family's graph starts from. */
public final class Graphs {
  private Graphs() {}

  /** A graph of floats that Adam trains, with initial weights drawn from {@code seed}. */
  public static ComputationGraphConfiguration.GraphBuilder builder(long seed) {
    return new NeuralNetConfiguration.Builder()
        .seed(seed)
        .dataType(DataType.FLOAT)
        .updater(new Adam())
        .graphBuilder();
  }
}
