package org.biomil.training.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.biomil.data.BadInputException;
import org.biomil.data.Dataset;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.splits.Split;
import org.biomil.data.internal.splits.Splitter;
import org.biomil.inference.Prediction;
import org.biomil.inference.internal.Description;
import org.biomil.inference.internal.FittedModel;
import org.biomil.networks.internal.Progress;
import org.biomil.networks.internal.Target;
import org.biomil.training.Listener;
import org.biomil.training.internal.metrics.Outcome;

/** Held-out figures for a model that learned from all its bags, from fits to a part of them. */
public final class TrialFits {
  /**
   * Added to a trainer's listeners, this has it {@link #assess} the model, as {@code biomil train}
   * does. That costs up to three further fits.
   */
  public static final Listener REQUEST = (stage, done, total, values) -> {};

  private static final int FOLDS = 3;

  /** No further fold is fitted once so many bags have been held out. */
  private static final int ENOUGH_BAGS = 100;

  private TrialFits() {}

  /**
   * {@code model} with held-out figures, in place of the one given. It stays as it is if it has
   * them, if the user asked for no validation, or if there is one subject.
   */
  public static FittedModel assess(
      FittedModel model, Recipe recipe, Dataset data, Workers workers, Progress progress) {
    Description described = model.description();
    if (described.provenance().heldOut().bags() > 0 || recipe.changes().containsKey("validation")) {
      return model;
    }
    Target target = described.target();
    Dataset visible = Fitting.visible(data, target);
    List<Outcome> outcomes;
    try {
      outcomes = outcomes(recipe.pin(data), target, visible, workers, progress);
    } catch (BadInputException e) {
      Warnings.warn(
          "there are no held-out figures, as a part of the data would not do: " + e.getMessage());
      return model;
    }
    Description assessed =
        new Description(
            described.family(),
            target,
            described.inputs(),
            described.decision(),
            described
                .provenance()
                .with(Assessment.of(target, visible.bags(), outcomes, recipe.ancestors())));
    return model.withNetwork(network -> new FittedModel(assessed, network));
  }

  private static List<Outcome> outcomes(
      Recipe recipe, Target target, Dataset data, Workers workers, Progress progress) {
    Splitter splitter = new Splitter(data.bags());
    if (splitter.subjects() < 2) {
      return List.of();
    }
    List<Fold> folds = new ArrayList<>();
    int heldOut = 0;
    for (Split split : splitter.folds(Math.min(FOLDS, splitter.subjects()), recipe.seed())) {
      // One recording of beats holds hundreds of answers.
      boolean enough = heldOut >= (target instanceof Target.Beats ? 1 : ENOUGH_BAGS);
      if (!enough && Validation.trainsEveryClass(split, data.bags(), target)) {
        folds.add(new Fold(recipe, Fold.Tuner.NONE, split.training(), split.heldOut()));
        heldOut += split.heldOut().length;
      }
    }
    Prediction[] predictions = new Prediction[data.size()];
    int[] finished = {0};
    workers.run(
        data,
        folds,
        (results, index) -> {
          folds.get(index).place(results, predictions);
          progress.step("held-out check", ++finished[0], folds.size(), Map.of());
        });
    List<Outcome> outcomes = new ArrayList<>();
    for (int i = 0; i < predictions.length; i++) {
      if (predictions[i] != null) {
        outcomes.add(new Outcome(data.bags().get(i), predictions[i]));
      }
    }
    return Outcome.withAnswers(outcomes);
  }
}
