package org.biomil.training;

import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.biomil.data.BadInputException;
import org.biomil.data.Dataset;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.training.internal.Listeners;
import org.biomil.training.internal.LocalWorkers;
import org.biomil.training.internal.Overlap;
import org.biomil.training.internal.Workers;
import org.biomil.training.internal.search.CandidateGenerators;
import org.biomil.training.internal.search.Ranges;
import org.biomil.training.internal.search.SearchPlan;
import org.biomil.training.internal.search.Trials;
import org.jspecify.annotations.Nullable;

/**
 * A search for better settings, on Arbiter. Every trial is cross-validated on the same folds of
 * subjects; one that fails is recorded and the search goes on. Immutable.
 *
 * <pre>{@code
 * Tuning tuning =
 *     Search.trials(30).range("learning-rate", "log(1e-4, 1e-2)").run(Trainer.of("mil"), bags);
 * Model model = tuning.best().train(bags);
 * }</pre>
 */
public final class Search {
  private static final int MAX_TRIALS = 100_000;

  private final int trials;
  private final Map<String, String> ranges = new LinkedHashMap<>();
  private String strategy = "random";
  private long seconds = Integer.MAX_VALUE;
  private int folds = 3;
  private String metric = "";
  private @Nullable Path journal;
  private Listeners listeners = Listeners.none();
  private Workers workers = new LocalWorkers();

  private Search(int trials) {
    this.trials = trials;
  }

  /** At most {@code count} random trials in the family's default space, on three folds. */
  public static Search trials(int count) {
    if (count < 1 || count > MAX_TRIALS) {
      throw new BadInputException("expected 1 to " + MAX_TRIALS + " trials, found " + count);
    }
    return new Search(count);
  }

  /**
   * Adds a setting to a space of your own, which replaces the default one.
   *
   * @param range {@code uniform(a, b)}, {@code log(a, b)}, {@code int(a, b)}, {@code choice(a | b)}
   *     or one fixed value
   */
  public Search range(String setting, String range) {
    Search copy = copy();
    copy.ranges.put(setting, range);
    return copy;
  }

  /** Adds every {@code setting: range} line of a YAML file, in which a list is a choice. */
  public Search space(Path yaml) {
    Search copy = copy();
    copy.ranges.putAll(Ranges.read(yaml));
    return copy;
  }

  /** How trials are proposed: {@code random}, {@code grid} or {@code genetic}. */
  public Search strategy(String name) {
    Search copy = copy();
    copy.strategy = CandidateGenerators.require(name);
    return copy;
  }

  /** Starts no trial after this long. */
  public Search timeLimit(Duration limit) {
    Search copy = copy();
    copy.seconds = Math.min(Integer.MAX_VALUE, limit.toSeconds());
    return copy;
  }

  /** The number of folds that score each trial; fewer are used if there are fewer subjects. */
  public Search folds(int count) {
    if (count < 2) {
      throw new BadInputException("expected at least 2 folds, found " + count);
    }
    Search copy = copy();
    copy.folds = count;
    return copy;
  }

  /** The metric to judge by. The default is {@code auc}, {@code mae} or, for beats, {@code f1}. */
  public Search metric(String name) {
    Search copy = copy();
    copy.metric = name;
    return copy;
  }

  /** Keeps finished trials in {@code file}, and takes those that it holds from the same search. */
  public Search journal(Path file) {
    Search copy = copy();
    copy.journal = file;
    return copy;
  }

  /** Reports each finished trial to {@code listener} too, which may end the search. */
  public Search listener(Listener listener) {
    Search copy = copy();
    copy.listeners = listeners.and(listener);
    return copy;
  }

  /** Runs the folds of each trial as tasks of {@code cluster}. The results are the same as here. */
  public Search on(Cluster cluster) {
    Search copy = copy();
    copy.workers = cluster.workers();
    return copy;
  }

  /**
   * Searches around {@code trainer}, whose seed also draws the trials and the folds.
   *
   * @return the trials and the best settings; no final model is trained
   */
  public Tuning run(Trainer trainer, Dataset data) {
    Overlap.pretrainingWarnings(trainer.recipe().ancestors(), data).forEach(Warnings::warn);
    return new Tuning(
        trainer,
        data,
        new Trials(plan(), trainer.recipe(), data, workers, journal, listeners).run());
  }

  SearchPlan plan() {
    return new SearchPlan(Map.copyOf(ranges), strategy, trials, seconds, folds, metric);
  }

  private Search copy() {
    Search copy = new Search(trials);
    copy.ranges.putAll(ranges);
    copy.strategy = strategy;
    copy.seconds = seconds;
    copy.folds = folds;
    copy.metric = metric;
    copy.journal = journal;
    copy.listeners = listeners;
    copy.workers = workers;
    return copy;
  }
}
