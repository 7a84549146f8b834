package org.biomil.benchmarks.generative;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.interval.ConfidenceInterval;
import org.apache.commons.math3.stat.interval.WilsonScoreInterval;
import org.biomil.benchmarks.Benchmark;
import org.biomil.benchmarks.Benchmarks;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.benchmarks.ScratchFolder;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.data.Features;
import org.biomil.data.MotorUnitFinder;
import org.biomil.data.MotorUnits;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.biomil.training.CrossValidation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** From real needle EMG to a diagnosis, with the comparisons of Adel and of Hamilton-Wright. */
@Command(
    name = "motor-units-emglab",
    description = "Real needle EMG: time, features by class, and accuracy leaving one subject out.")
public final class EmglabBenchmark implements Benchmark {
  private static final List<String> CLASSES = List.of("myopathy", "normal", "ALS");
  private static final int[] UNITS_SEEN = {1, 2, 5, 10, 20};
  private static final int DRAWS = 20;

  @Option(names = "--time-only", description = "Stop after the extraction.")
  private boolean timeOnly;

  @Option(names = "--models", split = ",", description = "Default: those of the papers, and mil.")
  private List<String> models =
      List.of(
          "bif",
          "nddf",
          "nddf:bayes",
          "nddf:vote",
          "nddf:mean-distance",
          "bif:gaussian-diagonal",
          "bif:copula-independent",
          "bif:gaussian",
          "bif:copula",
          "bif:kde",
          "fib:qda",
          "fib:knn",
          "fib:logistic",
          "fib:svm",
          "fib",
          "mil");

  @Override
  public Integer call() throws IOException {
    Dataset bags = extract();
    if (timeOnly) {
      return 0;
    }
    describe(bags);
    accuracyByUnits(bags, List.of("bif", "nddf", "nddf:bayes", "nddf:vote"));
    MarkdownTable.header("Model", "Right", "95% interval", "Wrong");
    report("Nearest class by median duration", bags, nearestByDuration(bags));
    for (String model : models) {
      List<Prediction> predictions =
          CrossValidation.leaveOneOut()
              .compare(bags, GenerativeRuns.trainer(model))
              .results()
              .get(0)
              .predictions()
              .get(0);
      report("`" + model + "`", bags, predictions.stream().map(Prediction::label).toList());
    }
    return 0;
  }

  private static Dataset extract() throws IOException {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Path table = scratch.folder().resolve("bags.csv");
      long start = System.nanoTime();
      MotorUnits units =
          MotorUnitFinder.defaults().find(Datasets.read(Benchmarks.data("emglab/manifest.csv")));
      units.write(table);
      double seconds = (System.nanoTime() - start) / 1e9;
      Duration cpu = ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO);
      MarkdownTable.header("Recordings", "Without units", "Units", "Wall time (s)", "CPU time (s)");
      MarkdownTable.row(
          units.recordings().size(),
          units.recordings().stream().filter(r -> r.trains().isEmpty()).count(),
          units.recordings().stream().mapToInt(r -> r.trains().size()).sum(),
          MarkdownTable.number(seconds, 1),
          MarkdownTable.number(cpu.toMillis() / 1000.0, 1));
      return Datasets.read(table);
    }
  }

  private static void describe(Dataset bags) {
    MarkdownTable.header("Feature", CLASSES.get(0), CLASSES.get(1), CLASSES.get(2));
    for (String feature : bags.bags().get(0).features().names()) {
      List<String> cells = new ArrayList<>(List.of("`" + feature + "`"));
      for (String label : CLASSES) {
        double[] medians = medians(bags, label, feature);
        cells.add(MarkdownTable.spread(medians, StatUtils.mean(medians) > 50 ? 0 : 2));
      }
      MarkdownTable.row(cells.toArray());
    }
  }

  private static double[] medians(Dataset bags, String label, String feature) {
    return bags.bags().stream()
        .filter(bag -> truth(bag).equals(label))
        .mapToDouble(bag -> median(bag, feature))
        .toArray();
  }

  private static double median(Bag bag, String feature) {
    int column = bag.features().names().indexOf(feature);
    return StatUtils.percentile(
        Arrays.stream(bag.features().rows()).mapToDouble(row -> row[column]).toArray(), 50);
  }

  private static List<String> nearestByDuration(Dataset bags) {
    List<String> answers = new ArrayList<>();
    for (int left = 0; left < bags.size(); left++) {
      Dataset others = without(bags, left);
      double own = median(bags.bags().get(left), "duration");
      answers.add(
          Collections.min(
              CLASSES,
              Comparator.comparingDouble(
                  label -> Math.abs(own - StatUtils.mean(medians(others, label, "duration"))))));
    }
    return answers;
  }

  private static void report(String model, Dataset bags, List<String> answers) {
    List<String> wrong =
        IntStream.range(0, bags.size())
            .filter(b -> !answers.get(b).equals(truth(bags.bags().get(b))))
            .mapToObj(b -> bags.bags().get(b).id())
            .toList();
    int right = bags.size() - wrong.size();
    ConfidenceInterval interval =
        new WilsonScoreInterval().createInterval(bags.size(), right, 0.95);
    MarkdownTable.row(
        model,
        right + " of " + bags.size(),
        MarkdownTable.number(interval.getLowerBound(), 2)
            + " to "
            + MarkdownTable.number(interval.getUpperBound(), 2),
        String.join(" ", wrong));
  }

  /** Each model learns from whole bags, and sees random units of the subject that is left out. */
  private static void accuracyByUnits(Dataset bags, List<String> models) {
    List<String> header = new ArrayList<>(List.of("Units seen"));
    Arrays.stream(UNITS_SEEN).mapToObj(Integer::toString).forEach(header::add);
    MarkdownTable.header(header.toArray(String[]::new));
    for (String name : models) {
      Random random = new Random(1);
      int[] right = new int[UNITS_SEEN.length];
      for (int left = 0; left < bags.size(); left++) {
        Bag whole = bags.bags().get(left);
        List<Bag> parts =
            IntStream.range(0, UNITS_SEEN.length * DRAWS)
                .mapToObj(d -> draw("draw" + d, whole.features(), UNITS_SEEN[d / DRAWS], random))
                .toList();
        try (Model model = GenerativeRuns.trainer(name).train(without(bags, left))) {
          List<Prediction> answers = model.predict(Dataset.of("draws", parts));
          for (int d = 0; d < parts.size(); d++) {
            right[d / DRAWS] += answers.get(d).label().equals(truth(whole)) ? 1 : 0;
          }
        }
      }
      List<String> cells = new ArrayList<>(List.of("`" + name + "`"));
      Arrays.stream(right)
          .forEach(
              count -> cells.add(MarkdownTable.number(count / (double) DRAWS / bags.size(), 2)));
      MarkdownTable.row(cells.toArray());
    }
  }

  private static Bag draw(String id, Features all, int count, Random random) {
    List<double[]> rows = new ArrayList<>(Arrays.asList(all.rows()));
    Collections.shuffle(rows, random);
    return Bag.of(
        id, new Features(all.names(), rows.stream().limit(count).toArray(double[][]::new)));
  }

  private static Dataset without(Dataset bags, int left) {
    return bags.select(IntStream.range(0, bags.size()).filter(b -> b != left).toArray());
  }

  private static String truth(Bag bag) {
    return bag.label().orElseThrow();
  }
}
