package org.biomil.benchmarks.generative;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.biomil.benchmarks.Benchmark;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.data.Dataset;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The time and memory of one large fit, from a cold start. */
@Command(
    name = "generative-scale",
    description = "Gaussian bif on a million instances of 8 features: time and peak memory.")
public final class ScaleBenchmark implements Benchmark {
  @Option(names = "--model", description = "Default: ${DEFAULT-VALUE}.")
  private String model = "bif:gaussian";

  @Option(names = "--instances", description = "Default: ${DEFAULT-VALUE}.")
  private int instances = 1_000_000;

  @Override
  public Integer call() throws IOException {
    Dataset data = GenerativeRuns.synthetic(instances);
    long start = System.nanoTime();
    int rounds = GenerativeRuns.rounds(GenerativeRuns.trainer(model), data).size();
    double seconds = (System.nanoTime() - start) / 1e9;
    MarkdownTable.header("Model", "Instances", "Rounds", "Seconds", "Peak resident memory, MB");
    MarkdownTable.row(
        "`" + model + "`", instances, rounds, MarkdownTable.number(seconds, 1), peakMegabytes());
    return 0;
  }

  private static String peakMegabytes() throws IOException {
    Path status = Path.of("/proc/self/status");
    return Files.exists(status)
        ? Files.readAllLines(status).stream()
            .filter(line -> line.startsWith("VmHWM"))
            .map(line -> Long.toString(Long.parseLong(line.replaceAll("\\D", "")) / 1024))
            .findFirst()
            .orElse("unknown")
        : "unknown";
  }
}
