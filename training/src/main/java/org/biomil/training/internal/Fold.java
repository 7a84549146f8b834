package org.biomil.training.internal;

import java.io.Serializable;
import java.util.List;
import org.biomil.data.Dataset;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;

/**
 * Fits a model to one side of a split, every step of it, and predicts the other side.
 *
 * @param tuner picks the settings, seeing the training side alone
 */
public record Fold(Recipe recipe, Tuner tuner, int[] training, int[] heldOut)
    implements Serializable {

  /** Chooses settings for some training data. */
  public interface Tuner extends Serializable {
    /** Keeps the settings as they are. */
    Tuner NONE = (recipe, data) -> recipe;

    /** {@code recipe} with the settings that suit {@code data}. */
    Recipe tune(Recipe recipe, Dataset data);
  }

  /** Puts this fold's {@code results} at their bags' indices in {@code all}. */
  public void place(List<Prediction> results, Prediction[] all) {
    for (int i = 0; i < heldOut.length; i++) {
      all[heldOut[i]] = results.get(i);
    }
  }

  /** The predictions for the held-out side of {@code data}, the same wherever this runs. */
  public List<Prediction> run(Dataset data) {
    Dataset known = data.select(training);
    try (Model model = Fitting.fit(tuner.tune(recipe, known), known)) {
      return model.predict(data.select(heldOut));
    }
  }
}
