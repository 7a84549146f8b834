package org.biomil.benchmarks.bcg;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.biomil.benchmarks.Benchmark;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.benchmarks.Python;
import org.biomil.benchmarks.ScratchFolder;
import org.biomil.data.internal.dsp.SignalMath;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.data.simulate.BcgSimulator;
import org.biomil.networks.fumi.PaperStages;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The EM of {@code dl-fumi:paper} against vectorised NumPy, from the same bags and first atoms. */
@Command(
    name = "dl-fumi-numpy",
    description = "DL-FUMI training against NumPy, after checking that they agree.")
public final class FumiNumpyBenchmark implements Benchmark {
  private static final double AGREEMENT = 1e-6;

  @Option(names = "--runs", description = "Timed runs, after one to warm up.")
  private int runs = 5;

  @Mixin private Python python = new Python();

  @Override
  public Integer call() throws IOException, InterruptedException {
    PaperStages stages = new PaperStages(BcgSimulator.defaults().subject(1).bag(0, 300));
    double[][] start = stages.initialAtoms(1);
    double[][] atoms = stages.learn(start);
    double[][] ours = new double[runs][];
    for (int r = 0; r < runs; r++) {
      Stopwatch watch = new Stopwatch();
      stages.learn(start);
      ours[r] = new double[] {watch.wall(), watch.cpu()};
    }
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Path folder = scratch.folder();
      int instances = write(folder.resolve("positive.bin"), stages.bags(true));
      instances += write(folder.resolve("negative.bin"), stages.bags(false));
      write(folder.resolve("start.bin"), List.<double[][]>of(start));
      double[][] theirs = runPeer(folder);
      double difference = difference(atoms, folder.resolve("atoms.bin"));
      System.out.println(
          instances
              + " instances, "
              + Parallel.threads()
              + " thread(s); atoms differ by at most "
              + (float) difference);
      if (!(difference < AGREEMENT)) {
        return 1;
      }
      MarkdownTable.header("Seconds", "biomil", "NumPy", "Ratio of medians");
      row("clock", ours, theirs, 0);
      row("processor", ours, theirs, 1);
      return 0;
    }
  }

  private double[][] runPeer(Path folder) throws IOException, InterruptedException {
    return python.run("dl_fumi.py", folder, runs).stream()
        .map(line -> Arrays.stream(line.split(" ")).mapToDouble(Double::parseDouble).toArray())
        .toArray(double[][]::new);
  }

  private static int write(Path file, List<double[][]> bags) throws IOException {
    double[][] rows = bags.stream().flatMap(Arrays::stream).toArray(double[][]::new);
    ByteBuffer bytes =
        ByteBuffer.allocate(rows.length * rows[0].length * Double.BYTES)
            .order(ByteOrder.LITTLE_ENDIAN);
    Arrays.stream(rows).forEach(bytes.asDoubleBuffer()::put);
    Files.write(file, bytes.array());
    return rows.length;
  }

  private static double difference(double[][] atoms, Path file) throws IOException {
    DoubleBuffer theirs =
        ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
    double largest = 0;
    for (double[] atom : atoms) {
      for (double value : atom) {
        largest = Math.max(largest, Math.abs(value - theirs.get()));
      }
    }
    return largest;
  }

  private static void row(String name, double[][] ours, double[][] theirs, int column) {
    double[] a = Arrays.stream(ours).mapToDouble(run -> run[column]).toArray();
    double[] b = Arrays.stream(theirs).mapToDouble(run -> run[column]).toArray();
    MarkdownTable.row(
        name,
        MarkdownTable.spread(a, 3),
        MarkdownTable.spread(b, 3),
        MarkdownTable.number(SignalMath.median(b) / SignalMath.median(a), 1));
  }
}
