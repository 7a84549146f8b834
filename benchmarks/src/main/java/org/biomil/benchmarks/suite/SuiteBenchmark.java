package org.biomil.benchmarks.suite;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.biomil.benchmarks.Benchmark;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.training.Trainer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Every real task in one table. Each run's own figures go to standard error as it ends. */
@Command(name = "suite", description = "Default models on rhythms, beats, needle EMG and spindles.")
public final class SuiteBenchmark implements Benchmark {
  private static final List<String> TASKS = List.of("rhythms", "sveb", "pvc", "emg", "spindles");

  @Option(names = "--model", split = ",", description = "Default: lpanet and rocket.")
  private List<String> models = List.of("lpanet", "rocket");

  @Option(
      names = "--tasks",
      split = ",",
      description = "Of rhythms, sveb, pvc, emg and spindles. Default: all.")
  private List<String> tasks = TASKS;

  @Option(names = "--seeds", description = "Default: 3.")
  private int seeds = 3;

  @Option(names = "--first-seed", description = "Default: 1.")
  private int firstSeed = 1;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Changes a setting of every model that has it.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Option(
      names = "--development",
      description = "Leave the test sides alone: score on a part of each training side.")
  private boolean development;

  @Option(names = "--threads", description = "Default: one per core.")
  private int threads = Parallel.threads();

  /** For the service loader. */
  public SuiteBenchmark() {}

  @Override
  public Integer call() throws IOException {
    if (!TASKS.containsAll(tasks)) {
      throw new BadInputException("expected tasks among " + TASKS + ", found " + tasks);
    }
    Parallel.setThreads(threads);
    List<Trainer> trainers = trainers();
    MarkdownTable.header(
        development ? "Task (development)" : "Task", "Model", "Figure", "Training (s)");
    for (String name : tasks) {
      Task task = task(name);
      for (Trainer trainer : trainers) {
        List<Map<String, Double>> runs = new ArrayList<>();
        for (int seed = firstSeed; seed < firstSeed + seeds; seed++) {
          runs.add(run(name, task, trainer.seed(seed)));
        }
        for (Task.Row row : task.rows()) {
          String figures =
              row.keys().stream().map(k -> cell(runs, k, 3)).collect(Collectors.joining(" / "));
          MarkdownTable.row(row.title(), trainer.name(), figures, cell(runs, Task.SECONDS, 0));
        }
      }
    }
    return 0;
  }

  private Task task(String name) throws IOException {
    return switch (name) {
      case "rhythms" -> new RhythmTask(development);
      case "sveb" -> new BeatTask("Supraventricular beats", "atr:A,a,J,S", development);
      case "pvc" -> new BeatTask("PVCs", "atr:V", development);
      case "emg" -> new NeedleEmgTask();
      default -> new SpindleTask();
    };
  }

  /** A setting that no model has is refused by the first. */
  private List<Trainer> trainers() {
    List<Trainer> trainers = new ArrayList<>(models.stream().map(Trainer::of).toList());
    settings.forEach(
        (key, value) -> {
          boolean known = trainers.stream().anyMatch(t -> t.settings().containsKey(key));
          trainers.replaceAll(t -> known && !t.settings().containsKey(key) ? t : t.set(key, value));
        });
    return trainers;
  }

  private static Map<String, Double> run(String name, Task task, Trainer trainer) {
    Duration before = processorTime();
    Map<String, Double> figures = task.run(trainer);
    System.err.println(
        String.join(", ", name, trainer.name(), "seed " + trainer.seed())
            + figures.entrySet().stream()
                .map(figure -> figure.getKey() + " " + MarkdownTable.number(figure.getValue(), 3))
                .collect(Collectors.joining(", ", ": ", "; "))
            + processorTime().minus(before).toSeconds()
            + " s of processor time in all");
    return figures;
  }

  private static Duration processorTime() {
    return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO);
  }

  /** A run that found nothing to score counts as 0. */
  private static String cell(List<Map<String, Double>> runs, String key, int decimals) {
    double[] values = runs.stream().mapToDouble(run -> run.getOrDefault(key, 0.0)).toArray();
    return values.length == 1
        ? MarkdownTable.number(values[0], decimals)
        : MarkdownTable.spread(values, decimals);
  }
}
