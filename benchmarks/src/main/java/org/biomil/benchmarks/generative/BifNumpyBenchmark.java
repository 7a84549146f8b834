package org.biomil.benchmarks.generative;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.commons.math3.stat.StatUtils;
import org.biomil.benchmarks.Benchmark;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.benchmarks.Python;
import org.biomil.data.Dataset;
import org.biomil.training.Trainer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Times the whole of {@code Trainer.train} against the same hard EM in NumPy. */
@Command(
    name = "generative-numpy",
    description = "Gaussian and KDE bif against vectorised NumPy; fails if their results differ.")
public final class BifNumpyBenchmark implements Benchmark {
  private static final int WARM_UPS = 4;
  private static final OperatingSystemMXBean SYSTEM =
      ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);

  @Mixin private final Python python = new Python();

  @Option(
      names = "--runs",
      description =
          "Timed runs of each side, after biomil has run four times (default: ${DEFAULT-VALUE}).")
  private int runs = 3;

  @Override
  public Integer call() throws IOException, InterruptedException {
    MarkdownTable.header(
        "Density",
        "Instances",
        "Rounds",
        "Log likelihoods differ by",
        "biomil, s",
        "NumPy, s",
        "Ratio of medians",
        "By CPU time");
    boolean gaussian = compare("gaussian", 600_000);
    boolean kde = compare("kde", 24_000);
    return gaussian && kde ? 0 : 1;
  }

  private boolean compare(String density, int instances) throws IOException, InterruptedException {
    Dataset data = GenerativeRuns.synthetic(instances);
    Trainer trainer =
        GenerativeRuns.trainer(
            "bif:gaussian log=none correction=none references=100000 density=" + density);
    List<Double> rounds = GenerativeRuns.rounds(trainer, data);
    for (int run = 1; run < WARM_UPS; run++) {
      trainer.train(data).close();
    }
    double[][] seconds = new double[4][runs];
    double[] peer = {};
    Path file = Files.createTempFile("bif", ".bin");
    try {
      write(data, file);
      for (int run = 0; run < runs; run++) {
        long wall = System.nanoTime();
        long cpu = SYSTEM.getProcessCpuTime();
        trainer.train(data).close();
        seconds[0][run] = (System.nanoTime() - wall) / 1e9;
        seconds[2][run] = (SYSTEM.getProcessCpuTime() - cpu) / 1e9;
        peer =
            Arrays.stream(python.run("bif.py", file, density).get(0).split(" ", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
        seconds[1][run] = peer[2];
        seconds[3][run] = peer[3];
      }
    } finally {
      Files.delete(file);
    }
    double difference = Math.abs(rounds.get(rounds.size() - 1) / peer[1] - 1);
    MarkdownTable.row(
        density,
        instances,
        rounds.size() + " and " + (int) peer[0],
        String.format(Locale.ROOT, "%.0e", difference),
        MarkdownTable.spread(seconds[0], 2),
        MarkdownTable.spread(seconds[1], 2),
        ratio(seconds[1], seconds[0]),
        ratio(seconds[3], seconds[2]));
    return difference < 1e-5 && rounds.size() == peer[0];
  }

  private static String ratio(double[] theirs, double[] ours) {
    return MarkdownTable.number(
        StatUtils.percentile(theirs, 50) / StatUtils.percentile(ours, 50), 1);
  }

  private static void write(Dataset data, Path file) throws IOException {
    ByteBuffer bytes =
        ByteBuffer.allocate(
                data.size() * GenerativeRuns.BAG_SIZE * GenerativeRuns.WIDTH * Double.BYTES)
            .order(ByteOrder.LITTLE_ENDIAN);
    data.bags().stream()
        .flatMap(bag -> Arrays.stream(bag.features().rows()))
        .forEach(bytes.asDoubleBuffer()::put);
    Files.write(file, bytes.array());
  }
}
