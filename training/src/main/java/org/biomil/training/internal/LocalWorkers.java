package org.biomil.training.internal;

import java.util.List;
import java.util.function.ObjIntConsumer;
import org.biomil.data.Dataset;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.biomil.training.internal.descent.Checkpoint;
import org.biomil.training.internal.descent.LocalDescent;
import org.jspecify.annotations.Nullable;

/** The threads of this process. */
public final class LocalWorkers implements Workers {
  @Override
  public void run(Dataset data, List<Fold> folds, ObjIntConsumer<List<Prediction>> done) {
    Object lock = new Object();
    Parallel.forEach(
        folds.size(),
        index -> {
          List<Prediction> predictions = folds.get(index).run(data);
          synchronized (lock) {
            done.accept(predictions, index);
          }
        });
  }

  @Override
  public Model fit(
      Recipe recipe, Dataset data, Listeners listeners, Checkpoint.@Nullable Place place) {
    return Fitting.fit(recipe, data, listeners, run -> new LocalDescent(run, place));
  }

  @Override
  public List<Prediction> predict(Model model, Dataset data) {
    return model.predict(data);
  }
}
