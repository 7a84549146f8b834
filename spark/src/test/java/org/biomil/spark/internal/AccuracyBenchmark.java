package org.biomil.spark.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.biomil.data.Dataset;
import org.biomil.data.Windows;
import org.biomil.inference.Model;
import org.biomil.training.Cluster;
import org.biomil.training.Evaluation;
import org.biomil.training.Trainer;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Lives beside the tests to share their cluster and to keep Spark from the other benchmarks. */
@Command(
    name = "benchmarks/run-spark",
    mixinStandardHelpOptions = true,
    description = "Train LPANet on MIT-BIH DS1, locally and on two Spark workers, and test on DS2.")
final class AccuracyBenchmark implements Callable<Integer> {
  private static final double TOLERANCE = 0.01;
  private static final String DS1 =
      "101 106 108 109 112 114 115 116 118 119 122 124 201 203 205 207 208 209 215 220 223 230";
  private static final String DS2 =
      "100 103 105 111 113 117 121 123 200 202 210 212 213 214 219 221 222 228 231 232 233 234";

  @Option(names = "--seeds", description = "Default: 4.")
  private int seeds = 4;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Changes to ensemble=1 epochs=8.")
  private Map<String, String> changes = new LinkedHashMap<>();

  public static void main(String[] args) {
    System.exit(new CommandLine(new AccuracyBenchmark()).execute(args));
  }

  @Override
  public Integer call() throws IOException {
    Path folder = Files.createTempDirectory("biomil");
    try {
      Dataset training = strips(DS1, folder.resolve("ds1.csv"));
      Dataset test = strips(DS2, folder.resolve("ds2.csv"));
      try (LoopbackCluster daemons = new LoopbackCluster(folder.resolve("spark"));
          Cluster cluster = Cluster.spark(daemons.master())) {
        return Math.abs(compare(cluster, training, test)) <= TOLERANCE ? 0 : 1;
      }
    } finally {
      FileUtils.deleteQuietly(folder.toFile());
    }
  }

  /** Prints the table and returns the mean difference. */
  private double compare(Cluster cluster, Dataset training, Dataset test) {
    Trainer trainer = Trainer.of("lpanet").channels("MLII").set("ensemble", 1).set("epochs", 8);
    for (Map.Entry<String, String> change : changes.entrySet()) {
      trainer = trainer.set(change.getKey(), change.getValue());
    }
    List<SummaryStatistics> columns = Stream.generate(SummaryStatistics::new).limit(3).toList();
    System.out.println("| Seed | Local ROC area | On Spark | Difference |\n|---|---|---|---|");
    for (int seed = 1; seed <= seeds; seed++) {
      double local = auc(trainer.seed(seed), training, test);
      double spark = auc(trainer.seed(seed).on(cluster), training, test);
      columns.get(0).addValue(local);
      columns.get(1).addValue(spark);
      columns.get(2).addValue(spark - local);
      System.out.printf(
          Locale.ROOT, "| %d | %.4f | %.4f | %.4f |%n", seed, local, spark, spark - local);
    }
    System.out.print("| Mean |");
    columns.forEach(
        c ->
            System.out.printf(
                Locale.ROOT, " %.4f +/- %.4f |", c.getMean(), c.getStandardDeviation()));
    System.out.println();
    return columns.get(2).getMean();
  }

  private static double auc(Trainer trainer, Dataset training, Dataset test) {
    try (Model model = trainer.train(training)) {
      return Evaluation.of(model, test).metrics().get("auc");
    }
  }

  private static Dataset strips(String records, Path manifest) {
    Path mitdb = Path.of(System.getenv().getOrDefault("BIOMIL_DATA", "../shared/data"), "mitdb");
    List<Path> headers =
        Stream.of(records.split(" ")).map(name -> mitdb.resolve(name + ".hea")).toList();
    return Windows.ofSeconds(10).labelFrom("atr:V").write(headers, manifest);
  }
}
