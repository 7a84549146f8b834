package org.biomil.benchmarks.ecg;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.biomil.benchmarks.Benchmark;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.training.Trainer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** PVC detection on unseen patients, from strip labels. */
@Command(name = "mitbih", description = "Train on MIT-BIH DS1, test on DS2; also time and memory.")
public final class MitBihBenchmark implements Benchmark {
  private static final List<String> KEYS =
      List.of(
          "auc",
          "f1",
          "sensitivity",
          "specificity",
          "macro_f1",
          "calibration_error",
          "event_f1",
          "event_sensitivity",
          "event_precision",
          MitBih.SECONDS);

  @Parameters(paramLabel = "MODEL", description = "Default: lpanet.")
  private List<String> models = List.of("lpanet");

  @Option(names = "--seeds", description = "Default: 3.")
  private int seeds = 3;

  @Option(names = "--first-seed", description = "Default: 1.")
  private int firstSeed = 1;

  @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Changes a setting.")
  private Map<String, String> settings = new LinkedHashMap<>();

  /** For the service loader. */
  public MitBihBenchmark() {}

  @Override
  public Integer call() throws IOException {
    MitBih data = MitBih.read();
    MarkdownTable.header(
        "Model",
        "ROC area",
        "Strip F1",
        "Sensitivity",
        "Specificity",
        "Mean F",
        "Calibration error",
        "Beat F1",
        "Beat sensitivity",
        "Beat precision",
        "Training (s)");
    Map<String, List<String>> areas = new LinkedHashMap<>();
    for (String model : models) {
      Trainer trainer = Trainer.of(model);
      for (Map.Entry<String, String> setting : settings.entrySet()) {
        trainer = trainer.set(setting.getKey(), setting.getValue());
      }
      List<Map<String, Double>> runs = data.run(trainer, firstSeed, seeds);
      MitBih.print(model, runs, KEYS);
      areas.put(
          model,
          runs.stream().map(run -> String.format(Locale.ROOT, "%.3f", run.get("auc"))).toList());
    }
    System.out.println("\nROC area of each seed: " + areas);
    Path status = Path.of("/proc/self/status");
    if (Files.exists(status)) {
      Files.readAllLines(status).stream()
          .filter(line -> line.startsWith("VmHWM"))
          .map(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024)
          .forEach(megabytes -> System.out.println("\nPeak resident memory: " + megabytes + " MB"));
    }
    return 0;
  }
}
