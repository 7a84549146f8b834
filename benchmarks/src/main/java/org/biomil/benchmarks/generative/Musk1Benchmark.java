package org.biomil.benchmarks.generative;

import java.util.List;
import org.biomil.benchmarks.Benchmark;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.data.Dataset;
import org.biomil.training.CrossValidation;
import org.biomil.training.Trainer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Table 2 of Adel et al. */
@Command(
    name = "generative-musk1",
    description = "MUSK1, leave one bag out: the generative models beside their paper.")
public final class Musk1Benchmark implements Benchmark {
  private record Column(String model, double accuracy, String logLikelihood) {}

  private static final List<Column> PAPER =
      List.of(
          new Column("bif:gaussian-diagonal", 0.870, "-14921"),
          new Column("bif:copula-independent", 0.848, "-18437"),
          new Column("bif:gaussian", 0.696, "-45815"),
          new Column("bif:copula", 0.641, "-51031"),
          new Column("bif:kde", 0.772, "-33591"),
          new Column("fib:logistic", 0.783, "-34086"),
          new Column("fib:knn", 0.772, "-34120"),
          new Column("fib:svm", 0.837, "-34076"),
          new Column("fib:qda", 0.837, "-34056"),
          new Column("fib:diverse-density", 0.620, "-34105"),
          new Column("nddf:vote", 0.783, "-"));

  @Option(
      names = "--reading",
      description = "Settings for every model; one table for each (default: 'pca=76 whiten=true').")
  private List<String> readings = List.of("pca=76 whiten=true");

  @Option(
      names = "--only",
      description = "A regular expression for the models to run (default: all).")
  private String only = ".*";

  @Override
  public Integer call() {
    long start = System.nanoTime();
    Dataset musk = GenerativeRuns.classic("musk1");
    readings.forEach(reading -> table(musk, reading));
    System.out.println("\n" + MarkdownTable.number((System.nanoTime() - start) / 1e9, 1) + " s");
    return 0;
  }

  private void table(Dataset musk, String reading) {
    MarkdownTable.header(reading, "Accuracy", "Paper", "Log likelihood", "Paper");
    for (Column column : PAPER.stream().filter(each -> each.model.matches(only)).toList()) {
      String paperStart = column.model.startsWith("bif") ? " even-start=false " : " ";
      Trainer trainer =
          GenerativeRuns.trainer(column.model + " log=none correction=none" + paperStart + reading);
      double accuracy =
          CrossValidation.leaveOneOut()
              .compare(musk, trainer)
              .results()
              .get(0)
              .metrics()
              .getOrDefault("accuracy", Double.NaN);
      MarkdownTable.row(
          "`" + column.model + "`",
          MarkdownTable.number(accuracy, 3),
          MarkdownTable.number(column.accuracy, 3),
          GenerativeRuns.logLikelihood(trainer, musk),
          column.logLikelihood);
    }
  }
}
