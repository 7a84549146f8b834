package org.biomil.networks.internal;

import java.util.List;
import java.util.Map;
import org.biomil.data.Bag;
import org.biomil.data.internal.quality.SignalProfile;
import org.deeplearning4j.nn.graph.ComputationGraph;

/** What a family has learned, with its preprocessing. One thread uses it at a time. */
public interface Network extends AutoCloseable {
  /**
   * Scores bags that have the training data's channels or features, in that order. A bag's result
   * does not depend on the others, and a long signal is read a piece at a time.
   */
  List<Scores> score(List<Bag> bags);

  /** The graphs, one per ensemble member, whose parameters hold every large learned array. */
  List<ComputationGraph> graphs();

  /** Whatever else {@link Family#restore} needs: a small record, saved as JSON. */
  Record state();

  /** By the name of each class but the normal one. A class that is absent consists of events. */
  default Map<String, Concentration> concentrations() {
    return Map.of();
  }

  /**
   * What the state tells of the training signals, for model files that hold no profile of their
   * own. A new family need not say.
   *
   * @param units those of the channels
   */
  default SignalProfile profile(List<String> units) {
    return SignalProfile.UNKNOWN;
  }

  /** Ensemble member {@code index} alone. It shares this network's graphs and is not closed. */
  default Network member(int index) {
    return this;
  }

  /** Frees the graphs' native memory. */
  @Override
  default void close() {
    graphs().forEach(Graphs::free);
  }
}
