package org.biomil.training.internal;

import java.util.List;
import java.util.function.ObjIntConsumer;
import org.biomil.data.Dataset;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.biomil.training.internal.descent.Checkpoint;
import org.jspecify.annotations.Nullable;

/** Whatever reads samples: this machine's threads, or a cluster's executors. */
public interface Workers extends AutoCloseable {

  /** Opens a cluster. The spark module lists its own in {@code META-INF/services}. */
  interface Connector {
    /** The executors of {@code master}. */
    Workers connect(String master);
  }

  /** Takes the fingerprints of the recordings ahead of a split, if others are to read them. */
  default void fingerprint(Dataset data) {}

  /** How many calls of {@link #run}, of so many folds each, it takes to keep these workers busy. */
  default int jobs(int folds) {
    return 1;
  }

  /** Runs every fold and passes its predictions, with its index, to {@code done}, one at a time. */
  void run(Dataset data, List<Fold> folds, ObjIntConsumer<List<Prediction>> done);

  /** Fits one model, with a checkpoint at {@code place} if there is one. */
  Model fit(Recipe recipe, Dataset data, Listeners listeners, Checkpoint.@Nullable Place place);

  /** One prediction per bag, in order. */
  List<Prediction> predict(Model model, Dataset data);

  @Override
  default void close() {}
}
