package org.biomil.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.biomil.data.Datasets;
import org.biomil.data.simulate.EcgSimulator;
import org.biomil.inference.Model;
import org.biomil.inference.Predictions;
import org.biomil.training.Evaluation;
import org.biomil.training.Report;
import org.biomil.training.Trainer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description =
        "Simulate ECG patients, learn PVCs from strip labels, and test on other patients.",
    footer = "  biomil demo --out biomil-demo")
final class DemoCommand extends Action {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where to put everything (default: biomil-demo).")
  @Writes(
      folder = true,
      also = {"model.biomil", "predictions.csv", "events.csv", "report.html"})
  private Path out = Path.of("biomil-demo");

  private final EcgSimulator patients;
  private final Trainer trainer;

  DemoCommand() {
    this(EcgSimulator.defaults(), Trainer.of("lpanet"));
  }

  DemoCommand(EcgSimulator patients, Trainer trainer) {
    this.patients = patients;
    this.trainer = trainer;
  }

  @Override
  void run(Console console) {
    Path data = out.resolve("data");
    Path model = out.resolve("model.biomil");
    Path predictions = out.resolve("predictions.csv");
    Path events = out.resolve("events.csv");
    Path report = out.resolve("report.html");
    console
        .err()
        .println("Simulating ECG patients, some with premature ventricular contractions (PVCs).");
    patients.seed(seed(1)).write(data);
    console
        .err()
        .println("Training on 10 s strips that are labelled only 'has a PVC' or 'has none'.");
    try (Model trained =
        TrainCommand.trainAndSave(
            trainer.seed(seed(1)),
            Datasets.read(data.resolve("train.csv")),
            model,
            false,
            console)) {
      Evaluation evaluation = Evaluation.of(trained, Datasets.read(data.resolve("test.csv")));
      Predictions.write(evaluation.predictions(), predictions);
      Predictions.writeEvents(evaluation.predictions(), events);
      Report.ofEvaluation(evaluation).write(report);
      Map<String, Object> files = new LinkedHashMap<>();
      files.put("simulated data", data.toString());
      files.put("model", model.toString());
      files.put("predictions", predictions.toString());
      files.put("detected beats", events.toString());
      files.put("report", report.toString());
      Map<String, Object> json = EvaluateCommand.json(trained, evaluation);
      json.put("files", files);
      console.result(json, () -> print(evaluation, files, console));
    }
  }

  private static void print(Evaluation evaluation, Map<String, Object> files, Console console) {
    console.out().println("Results on simulated patients that the model never saw:");
    console.out().println();
    EvaluateCommand.print(evaluation, console);
    console.out().println();
    console.result(files);
    console.out().println("\nOpen the report in a browser to see the beats that it found.");
  }
}
