package org.biomil.training.internal.search;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.biomil.data.BadInputException;
import org.biomil.data.Dataset;
import org.biomil.data.internal.messages.Causes;
import org.biomil.data.internal.splits.Fingerprints;
import org.biomil.data.internal.splits.Splitter;
import org.biomil.networks.internal.Target;
import org.biomil.training.internal.Fitting;
import org.biomil.training.internal.Listeners;
import org.biomil.training.internal.Pretrained;
import org.biomil.training.internal.Recipe;
import org.biomil.training.internal.UnavailableException;
import org.biomil.training.internal.Workers;
import org.biomil.training.internal.metrics.Metrics;
import org.jspecify.annotations.Nullable;

/** One search under way. In the default space, its first trial is the settings as they stand. */
public final class Trials {
  private final SearchPlan plan;
  private final Recipe recipe;
  private final SettingsSpace space;
  private final SearchObjective objective;
  private final Journal journal;
  private final Listeners listeners;
  private final Map<Integer, Journal.Entry> finished = new TreeMap<>();
  private boolean stopped;

  /** The trials in the order in which they were proposed, and the metric that scored them. */
  public record Findings(List<Journal.Entry> trials, String metric) {
    /** The best trial; of equals, the earliest. */
    public Journal.Entry best() {
      int sign = Metrics.lowerIsBetter(metric) ? 1 : -1;
      return trials.stream()
          .filter(trial -> trial.failure().isEmpty())
          .min(Comparator.comparingDouble(trial -> sign * trial.score()))
          .orElseThrow(
              () ->
                  new BadInputException(
                      trials.isEmpty()
                          ? "the time limit passed before any trial began"
                          : "every trial failed; the first: " + trials.get(0).failure()));
    }
  }

  /** Prepares a search; {@code journal}, if given, keeps finished trials across runs. */
  public Trials(
      SearchPlan plan,
      Recipe recipe,
      Dataset data,
      Workers workers,
      @Nullable Path journal,
      Listeners listeners) {
    this.plan = plan;
    this.listeners = listeners;
    space = new SettingsSpace(plan.rangesFor(recipe));
    space.check(recipe);
    Target target = recipe.target(data);
    this.recipe = recipe.pin(data);
    String metric = plan.metric().isEmpty() ? SearchObjective.defaultMetric(target) : plan.metric();
    workers.fingerprint(data);
    Splitter splitter = new Splitter(data.bags());
    int folds = Math.max(2, Math.min(plan.folds(), splitter.subjects()));
    // Reference beats take no part in choosing among classifiers.
    objective =
        new SearchObjective(
            Fitting.visible(data, target),
            target,
            splitter.folds(folds, recipe.seed()),
            metric,
            workers);
    Map<String, String> search = new TreeMap<>(recipe.recorded());
    // An older journal holds some settings under their aliases.
    search.putAll(recipe.settingsWithAliases());
    search.put(
        "search",
        List.of(recipe.familyName(), recipe.seed(), recipe.channels(), folds, metric).toString());
    // A journal may lack settings, so the first model goes with the data, which it must have.
    search.put("data", Fingerprints.dataset(data) + search.getOrDefault(Pretrained.KEY, ""));
    this.journal = new Journal(journal, search);
  }

  /** Runs the trials that the journal does not already hold. */
  public Findings run() {
    // A genetic search must see each score before it breeds, or it could not be repeated.
    int concurrency =
        plan.strategy().equals("genetic") ? 1 : objective.workers().jobs(objective.splits().size());
    try {
      new ArbiterLoop(
              CandidateGenerators.create(plan.strategy(), space, objective, recipe.seed()),
              plan.trials(),
              this::trial,
              this::isStopped)
          .run(objective, concurrency, plan.seconds());
    } catch (SearchObjective.UnknownMetric e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
    return new Findings(List.copyOf(finished.values()), objective.metric());
  }

  private boolean isStopped() {
    synchronized (finished) {
      return stopped;
    }
  }

  private double trial(int index, double[] point) {
    boolean asTheyStand = index == 0 && plan.ranges().isEmpty() && !plan.strategy().equals("grid");
    Map<String, String> settings = space.getValue(point);
    if (asTheyStand) {
      Dataset data = objective.data();
      Map<String, String> present =
          recipe.suitedTo(recipe.inputs(data).select(data.bags())).settingsWithAliases();
      settings.replaceAll((name, drawn) -> present.getOrDefault(name, drawn));
    }
    Journal.Entry entry =
        journal.find(settings, recipe::withoutAliases).orElseGet(() -> attempt(settings));
    synchronized (finished) {
      finished.put(index, entry);
      Map<String, Double> figure =
          entry.failure().isEmpty() ? Map.of(objective.metric(), entry.score()) : Map.of();
      stopped |= listeners.stepAndAsk("trials", finished.size(), plan.trials(), figure);
    }
    // The generator learns nothing of a point that was not the one tried.
    return asTheyStand ? Double.NaN : entry.score();
  }

  private Journal.Entry attempt(Map<String, String> settings) {
    long start = System.nanoTime();
    double score = Double.NaN;
    String failure = "";
    try {
      score = objective.score(recipe.setAll(settings));
    } catch (SearchObjective.UnknownMetric | UnavailableException e) {
      throw e;
    } catch (RuntimeException | OutOfMemoryError e) {
      failure =
          e instanceof BadInputException ? String.valueOf(e.getMessage()) : Causes.describe(e);
    }
    Journal.Entry entry =
        new Journal.Entry(settings, score, (System.nanoTime() - start) / 1e9, failure);
    journal.add(entry);
    return entry;
  }
}
