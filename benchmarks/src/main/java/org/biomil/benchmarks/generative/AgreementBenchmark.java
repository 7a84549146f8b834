package org.biomil.benchmarks.generative;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.biomil.benchmarks.Benchmark;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.benchmarks.Python;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Features;
import org.biomil.inference.Model;
import org.biomil.networks.internal.statistics.Copula;
import org.biomil.networks.internal.statistics.Covariance;
import org.biomil.networks.internal.statistics.Density;
import org.biomil.networks.internal.statistics.Gaussian;
import org.biomil.networks.internal.statistics.KernelDensity;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Checks every density against SciPy and every classifier against scikit-learn. */
@Command(
    name = "generative-agreement",
    description = "Densities and classifiers against SciPy and scikit-learn; fails if they differ.")
public final class AgreementBenchmark implements Benchmark {
  private static final double TOLERANCE = 1e-3;
  // Each side fits the SVM's probabilities on folds drawn from its own random numbers.
  private static final double SVM_TOLERANCE = 0.06;

  @Mixin private final Python python = new Python();

  @Override
  public Integer call() throws IOException, InterruptedException {
    List<String> lines = python.run("generative_reference.py");
    double[][] x = rows(lines.get(0));
    double[][] queries = rows(lines.get(1));
    Covariance full = new Covariance(Covariance.Form.FULL, 0);
    Covariance diagonal = new Covariance(Covariance.Form.DIAGONAL, 0);
    Map<String, Density> densities =
        Map.of(
            "gaussian-diagonal", Gaussian.fit(x, diagonal),
            "gaussian", Gaussian.fit(x, full),
            "copula-independent", Copula.fit(x, diagonal, x.length),
            "copula", Copula.fit(x, full, x.length),
            "kde", KernelDensity.fit(x, full, x.length));
    boolean agree = true;
    MarkdownTable.header("Log density or class probability", "Largest difference");
    for (String line : lines.subList(2, lines.size())) {
      String name = line.substring(0, line.indexOf(' '));
      Density density = densities.get(name);
      double[] ours =
          density == null ? probabilities(name, x, queries) : density.logDensities(queries);
      double[] theirs = values(line);
      double largest =
          IntStream.range(0, theirs.length)
              .mapToDouble(i -> Math.abs(ours[i] - theirs[i]))
              .max()
              .orElseThrow();
      agree &= largest < (name.equals("fib:svm") ? SVM_TOLERANCE : TOLERANCE);
      MarkdownTable.row("`" + name + "`", String.format(Locale.ROOT, "%.0e", largest));
    }
    return agree ? 0 : 1;
  }

  // A bag of one instance has that instance's label and probabilities.
  private static double[] probabilities(String name, double[][] x, double[][] queries) {
    try (Model model =
        GenerativeRuns.trainer(name + " log=none correction=none").train(singles(x))) {
      return model.predict(singles(queries)).stream()
          .flatMap(prediction -> prediction.probabilities().values().stream())
          .mapToDouble(p -> p)
          .toArray();
    }
  }

  private static Dataset singles(double[][] x) {
    return Dataset.of(
        "fixed inputs",
        IntStream.range(0, x.length)
            .mapToObj(
                i ->
                    Bag.of("b" + i, new Features(List.of(), new double[][] {x[i]}))
                        .withLabel(Integer.toString(i % 3)))
            .toList());
  }

  private static double[][] rows(String line) {
    double[] flat = values(line);
    return IntStream.range(0, flat.length / 3)
        .mapToObj(i -> Arrays.copyOfRange(flat, 3 * i, 3 * i + 3))
        .toArray(double[][]::new);
  }

  private static double[] values(String line) {
    return Arrays.stream(line.split(" ", -1)).skip(1).mapToDouble(Double::parseDouble).toArray();
  }
}
