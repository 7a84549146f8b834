package org.biomil.benchmarks.generative;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.biomil.benchmarks.Benchmark;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.data.simulate.MuptSimulator;
import org.biomil.data.simulate.SimulatedBags;
import org.biomil.inference.Instance;
import org.biomil.inference.Prediction;
import org.biomil.training.Comparison;
import org.biomil.training.CrossValidation;
import org.biomil.training.Trainer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Table 1 of Adel et al. and Tables 5 to 8 of Hamilton-Wright et al., on simulated muscles. */
@Command(
    name = "generative-muscles",
    description = "Simulated muscles: bag and instance accuracy of bif, fib and nddf.")
public final class MusclesBenchmark implements Benchmark {
  private static final int MUSCLES = 90;

  @Option(
      names = "--models",
      split = ",",
      description = "Default: every preset that takes three classes.")
  private List<String> models =
      List.of(
          "bif",
          "bif:gaussian-diagonal",
          "bif:copula-independent",
          "bif:gaussian",
          "bif:copula",
          "bif:kde",
          "bif:paper",
          "fib",
          "fib:logistic correction=none",
          "fib:knn",
          "fib:svm correction=none",
          "fib:qda",
          "nddf",
          "nddf:vote",
          "nddf:bayes",
          "nddf:mean-distance");

  @Option(names = "--seeds", description = "Independent simulations (default: ${DEFAULT-VALUE}).")
  private int seeds = 3;

  @Override
  public Integer call() {
    List<SimulatedBags> studies =
        IntStream.rangeClosed(1, seeds)
            .mapToObj(seed -> MuptSimulator.defaults().muscles(MUSCLES).seed(seed).generate())
            .toList();
    MarkdownTable.header(
        "Model (simulated data)",
        "Bag accuracy",
        "Instance accuracy",
        "Product of class accuracies",
        "Calibration error",
        "Error of affected share",
        "Log likelihood, seed 1");
    for (String model : models) {
      Trainer trainer = GenerativeRuns.trainer(model);
      List<double[]> runs = studies.stream().map(study -> figures(trainer, study)).toList();
      MarkdownTable.row(
          "`" + model + "`",
          spread(runs, 0),
          spread(runs, 1),
          spread(runs, 2),
          spread(runs, 3),
          spread(runs, 4),
          GenerativeRuns.logLikelihood(trainer, studies.get(0).dataset()));
    }
    return 0;
  }

  private static String spread(List<double[]> runs, int figure) {
    return MarkdownTable.spread(runs.stream().mapToDouble(run -> run[figure]).toArray(), 3);
  }

  private static double[] figures(Trainer trainer, SimulatedBags study) {
    Comparison.Result result =
        CrossValidation.roundRobin(10).compare(study.dataset(), trainer).results().get(0);
    double right = 0;
    double units = 0;
    double shareError = 0;
    for (int b = 0; b < MUSCLES; b++) {
      Prediction prediction = result.predictions().get(0).get(b);
      List<Instance> instances = prediction.instances();
      List<String> truth = study.instanceLabels().get(b);
      right +=
          IntStream.range(0, truth.size())
              .filter(j -> instances.get(j).label().equals(truth.get(j)))
              .count();
      units += truth.size();
      double share =
          truth.stream().filter(label -> !label.equals("normal")).count() / (double) truth.size();
      shareError +=
          Math.abs(share - prediction.measures().getOrDefault("affected_share", Double.NaN));
    }
    Map<String, Double> metrics = result.metrics();
    return new double[] {
      metrics.getOrDefault("accuracy", Double.NaN),
      right / units,
      metrics.getOrDefault("class_accuracy_product", Double.NaN),
      metrics.getOrDefault("calibration_error", Double.NaN),
      shareError / MUSCLES
    };
  }
}
