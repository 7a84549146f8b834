package org.biomil.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.io.FileUtils;
import org.biomil.aggregation.internal.autodiff.Placement;
import org.biomil.cli.BackendReference.Findings;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.training.internal.UnavailableException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "check-backend",
    description = {
      "Compare a GPU's results and speed with the CPU's, on simulated data.",
      "With --backend cpu, the operations that a GPU would run are checked on the CPU."
    },
    footer = "  biomil check-backend --backend cuda")
final class CheckBackendCommand extends Action {
  private static final double PREDICTION_TOLERANCE = 1e-4;
  private static final double TRAINING_TOLERANCE = 2e-3;
  private static final int MAX_BAGS = 4000;

  @Option(
      names = "--bags",
      paramLabel = "N",
      description = "Bags in the timed epoch, or 0 for no timing (default: 256).")
  private int bags = 256;

  @Override
  void run(Console console) {
    if (bags < 0 || bags > MAX_BAGS) {
      throw new BadInputException("--bags: expected 0 to " + MAX_BAGS + ", found " + bags);
    }
    System.setProperty(Placement.PROPERTY, Placement.ND4J);
    Warnings.mute(true);
    try {
      Path folder = Files.createTempDirectory("biomil");
      try {
        check(folder, console);
      } finally {
        FileUtils.deleteDirectory(folder.toFile());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    } finally {
      Warnings.mute(false);
      System.clearProperty(Placement.PROPERTY);
    }
  }

  private void check(Path folder, Console console) throws IOException, InterruptedException {
    BackendTrial.simulate(folder, bags);
    console.err().println("Training with ND4J's operations");
    BackendTrial.ALL.forEach(trial -> trial.train(folder, BackendReference.TESTED));
    console.err().println("Repeating it with the CPU's kernels");
    List<Findings> reference = BackendReference.run(folder, bags > 0);
    console.err().println("Comparing");
    List<Map<String, Object>> rows = new ArrayList<>();
    for (BackendTrial trial : BackendTrial.ALL) {
      rows.add(row(trial.name(), Findings.of(trial, folder, bags > 0), reference.get(rows.size())));
    }
    console.result(Map.of("results", rows));
    if (rows.stream().anyMatch(row -> row.containsValue(false))) {
      throw new UnavailableException(
          "the backends disagree: expected differences of at most "
              + PREDICTION_TOLERANCE
              + " in prediction and "
              + TRAINING_TOLERANCE
              + " in training");
    }
  }

  /** Prediction compares the backends on one model file; training compares the two files. */
  static Map<String, Object> row(String model, Findings tested, Findings cpu) {
    double prediction =
        Math.max(
            difference(tested.tested(), cpu.tested()),
            difference(tested.reference(), cpu.reference()));
    double training = difference(cpu.tested(), cpu.reference());
    Map<String, Object> row = new LinkedHashMap<>();
    row.put("model", model);
    row.put("agrees", prediction <= PREDICTION_TOLERANCE && training <= TRAINING_TOLERANCE);
    row.put("prediction", (float) prediction);
    row.put("training", (float) training);
    if (cpu.speed() > 0) {
      row.put("bags/s", Math.round(tested.speed()));
      row.put("cpu bags/s", Math.round(cpu.speed()));
    }
    return row;
  }

  /** The largest difference, relative where values pass 1; NaN if only one side has a number. */
  private static double difference(double[] a, double[] b) {
    return a.length != b.length
        ? Double.NaN
        : IntStream.range(0, a.length)
            .filter(i -> Double.compare(a[i], b[i]) != 0)
            .mapToDouble(i -> Math.abs(a[i] - b[i]) / Math.max(1, Math.abs(b[i])))
            .max()
            .orElse(0);
  }
}
