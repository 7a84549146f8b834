package org.biomil.networks.internal;

import java.util.List;
import org.deeplearning4j.nn.graph.ComputationGraph;

/** A network as read from a model file. */
public interface Stored {
  /** What the network predicts. */
  Target target();

  /** The graphs, initialised with their parameters. */
  List<ComputationGraph> graphs();

  /** The saved {@link Network#state()}. */
  <T extends Record> T state(Class<T> type);
}
