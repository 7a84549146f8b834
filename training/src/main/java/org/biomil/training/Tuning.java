package org.biomil.training;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.biomil.data.Dataset;
import org.biomil.data.internal.table.CsvWriter;
import org.biomil.training.internal.ConfigFile;
import org.biomil.training.internal.search.Journal;
import org.biomil.training.internal.search.Trials;

/**
 * What a {@link Search} found. The best score is optimistic, as it was chosen for being the best:
 * judge the model on other data, or tune inside a {@link CrossValidation}.
 */
public final class Tuning {
  private final Trainer trainer;
  private final Dataset data;
  private final Trials.Findings findings;
  private final Journal.Entry best;

  Tuning(Trainer trainer, Dataset data, Trials.Findings findings) {
    this.data = data;
    this.trainer = trainer;
    this.findings = findings;
    best = findings.best();
  }

  Dataset data() {
    return data;
  }

  /** The trainer with the best trial's settings. */
  public Trainer best() {
    return trainer.with(trainer.recipe().setAll(best.settings()));
  }

  /** The best trial. */
  public Trial bestTrial() {
    return new Trial(findings.trials().indexOf(best) + 1, best);
  }

  /** The name of the metric that scored the trials, such as {@code auc}. */
  public String metric() {
    return findings.metric();
  }

  /** Every trial, in order. */
  public List<Trial> trials() {
    List<Trial> trials = new ArrayList<>();
    findings.trials().forEach(entry -> trials.add(new Trial(trials.size() + 1, entry)));
    return Collections.unmodifiableList(trials);
  }

  /**
   * Writes a CSV with {@code trial}, the metric, the searched settings, {@code seconds}, {@code
   * error}.
   */
  public void writeTrials(Path csv) {
    List<String> names = best.settings().keySet().stream().sorted().toList();
    List<String> header = new ArrayList<>(List.of("trial", metric()));
    header.addAll(names);
    header.addAll(List.of("seconds", "error"));
    CsvWriter.write(
        csv,
        header,
        out -> {
          for (Trial trial : trials()) {
            List<Object> row = new ArrayList<>(List.of(trial.number, trial.entry.score()));
            names.forEach(name -> row.add(trial.settings().getOrDefault(name, "")));
            row.add(Math.rint(trial.entry.seconds() * 1000) / 1000);
            row.add(trial.entry.failure());
            out.row(row.toArray());
          }
        });
  }

  /** Writes the best settings as a file for {@link Trainer#config} and {@code --config}. */
  public void writeConfig(Path yaml) {
    ConfigFile.write(yaml, best().recipe());
  }

  /** One set of settings and how it did. */
  public static final class Trial {
    private final int number;
    private final Journal.Entry entry;

    private Trial(int number, Journal.Entry entry) {
      this.number = number;
      this.entry = entry;
    }

    /** Its place in the search, from 1. */
    public int number() {
      return number;
    }

    /** The searched settings, by name. */
    public Map<String, String> settings() {
      return Collections.unmodifiableMap(entry.settings());
    }

    /** The cross-validated metric; empty if the trial failed. */
    public OptionalDouble score() {
      return failure().isPresent() ? OptionalDouble.empty() : OptionalDouble.of(entry.score());
    }

    /** Why it failed, if it did. */
    public Optional<String> failure() {
      return Optional.of(entry.failure()).filter(text -> !text.isEmpty());
    }
  }
}
