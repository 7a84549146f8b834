package org.biomil.benchmarks.speed;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;
import org.biomil.benchmarks.MarkdownTable;

/** The seconds that repeated runs of one job took. */
record Timing(double[] seconds) {
  private static final int LEAST_RUNS = 3;

  /** Runs {@code job} unmeasured for {@code warmUp} seconds, then measured for {@code budget}. */
  static Timing of(Runnable job, double warmUp, double budget) {
    repeat(job, warmUp, warmUp > 0 ? 1 : 0);
    return new Timing(repeat(job, budget, LEAST_RUNS));
  }

  static double once(Runnable job) {
    long start = System.nanoTime();
    job.run();
    return (System.nanoTime() - start) / 1e9;
  }

  private static double[] repeat(Runnable job, double budget, int leastRuns) {
    DoubleStream.Builder runs = DoubleStream.builder();
    double spent = 0;
    for (int run = 0; run < leastRuns || spent < budget; run++) {
      double took = once(job);
      runs.add(took);
      spent += took;
    }
    return runs.build().toArray();
  }

  /** The inverse of {@link #line}. */
  static Timing parse(String line) {
    return new Timing(
        Arrays.stream(line.strip().split(" ")).mapToDouble(Double::parseDouble).toArray());
  }

  /** The runs of all {@code rounds} together. */
  static Timing pooled(List<Timing> rounds) {
    return new Timing(
        rounds.stream().flatMapToDouble(round -> Arrays.stream(round.seconds)).toArray());
  }

  String line() {
    return String.join(" ", Arrays.stream(seconds).mapToObj(Double::toString).toList());
  }

  double median() {
    return StatUtils.percentile(seconds, 50);
  }

  /** The median and the quartiles, in milliseconds. */
  String milliseconds() {
    int decimals = median() < 0.01 ? 2 : median() < 0.1 ? 1 : 0;
    return MarkdownTable.number(1000 * median(), decimals)
        + " ("
        + MarkdownTable.number(1000 * StatUtils.percentile(seconds, 25), decimals)
        + "-"
        + MarkdownTable.number(1000 * StatUtils.percentile(seconds, 75), decimals)
        + ")";
  }
}
