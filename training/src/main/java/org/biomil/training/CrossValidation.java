package org.biomil.training;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.biomil.data.BadInputException;
import org.biomil.data.Dataset;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.splits.Split;
import org.biomil.data.internal.splits.Splitter;
import org.biomil.inference.Prediction;
import org.biomil.networks.internal.Target;
import org.biomil.training.internal.ComparisonSetup;
import org.biomil.training.internal.Fitting;
import org.biomil.training.internal.Fold;
import org.biomil.training.internal.Listeners;
import org.biomil.training.internal.LocalWorkers;
import org.biomil.training.internal.Overlap;
import org.biomil.training.internal.Recipe;
import org.biomil.training.internal.Workers;
import org.biomil.training.internal.metrics.Outcome;

/**
 * Repeated, stratified cross-validation of several models on the same folds. A subject, a recording
 * and any copy of it stay on one side, and every fitted step happens inside the fold. Immutable.
 *
 * <pre>{@code
 * Comparison table =
 *     CrossValidation.folds(10).repeats(5).compare(bags, Trainer.of("mil"), Trainer.of("bif"));
 * }</pre>
 */
public final class CrossValidation {
  private static final int MAX_REPEATS = 1000;

  /** How one repeat divides the subjects. */
  private interface Scheme {
    List<Split> splits(Splitter splitter, long seed);
  }

  private final Scheme scheme;
  private int repeats = 1;
  private long seed = 1;
  private Fold.Tuner tuner = Fold.Tuner.NONE;
  private Listeners listeners = Listeners.none();
  private Workers workers = new LocalWorkers();

  private CrossValidation(Scheme scheme) {
    this.scheme = scheme;
  }

  /** {@code count} folds, drawn anew in each repeat. */
  public static CrossValidation folds(int count) {
    return new CrossValidation((splitter, seed) -> splitter.folds(count, seed));
  }

  /**
   * {@code count} folds, to which the subjects of each class in turn are dealt in the data's order,
   * as in Hamilton-Wright et al. Every repeat has the same folds.
   */
  public static CrossValidation roundRobin(int count) {
    return new CrossValidation((splitter, seed) -> splitter.roundRobin(count));
  }

  /** One fold for each subject; without subjects, for each recording or feature bag. */
  public static CrossValidation leaveOneOut() {
    return new CrossValidation((splitter, seed) -> splitter.leaveOneOut());
  }

  /** Runs it {@code count} times, each with the next seed for the folds and for the models. */
  public CrossValidation repeats(int count) {
    if (count < 1 || count > MAX_REPEATS) {
      throw new BadInputException("expected 1 to " + MAX_REPEATS + " repeats, found " + count);
    }
    CrossValidation copy = copy();
    copy.repeats = count;
    return copy;
  }

  /** Sets the seed of the first repeat's folds. */
  public CrossValidation seed(long seed) {
    CrossValidation copy = copy();
    copy.seed = seed;
    return copy;
  }

  /** Runs {@code search} on the training side of every fold, and fits that fold's best settings. */
  public CrossValidation tuning(Search search) {
    CrossValidation copy = copy();
    copy.tuner = search.plan();
    return copy;
  }

  /** Reports each finished fold to {@code listener}, after any earlier listeners. */
  public CrossValidation listener(Listener listener) {
    CrossValidation copy = copy();
    copy.listeners = listeners.and(listener);
    return copy;
  }

  /** Runs each fold as a task of {@code cluster}. The results are the same as here. */
  public CrossValidation on(Cluster cluster) {
    CrossValidation copy = copy();
    copy.workers = cluster.workers();
    return copy;
  }

  /**
   * Cross-validates each trainer on {@code data}.
   *
   * @return each trainer's out-of-fold predictions and metrics, in the order given
   */
  public Comparison compare(Dataset data, Trainer... trainers) {
    workers.fingerprint(data);
    Splitter splitter = new Splitter(data.bags());
    List<List<Split>> splits = new ArrayList<>();
    for (int repeat = 0; repeat < repeats; repeat++) {
      splits.add(scheme.splits(splitter, seed + repeat));
    }
    // Whatever is wrong with any model's labels or channels shows before the first is trained.
    List<Target> targets = new ArrayList<>();
    for (Trainer trainer : trainers) {
      trainer.recipe().inputs(data);
      Overlap.pretrainingWarnings(trainer.recipe().ancestors(), data).forEach(Warnings::warn);
      targets.add(trainer.recipe().target(data));
    }
    List<Comparison.Result> results = new ArrayList<>();
    for (int m = 0; m < trainers.length; m++) {
      Recipe recipe = trainers[m].recipe();
      String name = recipe.nameWithChanges(commonChanges(trainers));
      Recipe pinned = recipe.pin(data);
      results.add(
          new Comparison.Result(
              name, targets.get(m), splits, run(name, pinned, targets.get(m), data, splits)));
    }
    List<Recipe> recipes = Arrays.stream(trainers).map(Trainer::recipe).toList();
    boolean tuned = !tuner.equals(Fold.Tuner.NONE);
    return new Comparison(
        results, new ComparisonSetup(data, splits.get(0).size(), seed, tuned, recipes, targets));
  }

  /** Every bag's out-of-fold outcome, in the data's order, for each repeat. */
  private List<List<Outcome>> run(
      String name, Recipe recipe, Target target, Dataset data, List<List<Split>> splits) {
    List<Fold> folds = new ArrayList<>();
    for (int repeat = 0; repeat < repeats; repeat++) {
      Recipe seeded = recipe.withSeed(recipe.seed() + repeat);
      splits
          .get(repeat)
          .forEach(s -> folds.add(new Fold(seeded, tuner, s.training(), s.heldOut())));
    }
    Prediction[][] predictions = new Prediction[repeats][data.size()];
    int[] finished = {0};
    workers.run(
        Fitting.visible(data, target),
        folds,
        (heldOut, index) -> {
          folds.get(index).place(heldOut, predictions[index / splits.get(0).size()]);
          listeners.step(name, ++finished[0], folds.size(), Map.of());
        });
    List<List<Outcome>> outcomes = new ArrayList<>();
    for (Prediction[] repeat : predictions) {
      outcomes.add(Outcome.of(data.bags(), List.of(repeat)));
    }
    return outcomes;
  }

  /** The changed settings that tell no two trainers apart, and so stay out of their names. */
  private static List<String> commonChanges(Trainer[] trainers) {
    List<String> common = new ArrayList<>();
    for (Trainer trainer : trainers) {
      trainer
          .recipe()
          .changes()
          .forEach(
              (name, value) -> {
                boolean everywhere =
                    List.of(trainers).stream()
                        .filter(other -> other.recipe().title().equals(trainer.recipe().title()))
                        .allMatch(other -> value.equals(other.settings().get(name)));
                if (everywhere) {
                  common.add(name);
                }
              });
    }
    return common;
  }

  private CrossValidation copy() {
    CrossValidation copy = new CrossValidation(scheme);
    copy.repeats = repeats;
    copy.seed = seed;
    copy.tuner = tuner;
    copy.listeners = listeners;
    copy.workers = workers;
    return copy;
  }
}
