package org.biomil.benchmarks.speed;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.biomil.aggregation.internal.autodiff.Placement;
import org.biomil.benchmarks.Benchmark;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.benchmarks.ScratchFolder;
import org.biomil.data.BadInputException;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.data.simulate.SemgSimulator;
import org.biomil.training.internal.Recipe;
import org.biomil.training.internal.descent.Step;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.dataset.api.MultiDataSet;
import org.nd4j.linalg.indexing.NDArrayIndex;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * What one more window in a batch costs on the path that a GPU takes, measured on the CPU backend.
 * Each side trains the same network on the same batch in a fresh process for each batch size, and
 * the cost is the slope of its peak resident memory.
 */
@Command(
    name = "gpu-memory",
    description = "Memory per window of bioenet:paper in ND4J's ops and in PyTorch. Linux only.")
public final class GpuMemoryBenchmark implements Benchmark {
  /** DL4J sizes its workspaces in the first step, and PyTorch allocates Adam's moments. */
  private static final int STEPS = 2;

  private static final double LIMIT = 1.5;
  private static final int PAPER_BATCH = 512;

  /** Makes glibc return each freed array at once, so that neither side is charged for holes. */
  private static final List<String> RETURN_MEMORY = List.of("env", "MALLOC_MMAP_THRESHOLD_=65536");

  @Option(names = "--networks", split = ",", description = "Default: authors,paper.")
  private List<String> networks = List.of("authors", "paper");

  @Option(names = "--batches", split = ",", description = "Two or more sizes (default: 8,16,32).")
  private List<Integer> batches = List.of(8, 16, 32);

  @Option(names = "--python", description = "An interpreter with PyTorch and NumPy.")
  private String python = "/usr/bin/python3";

  /** Returns 1 if biomil needs more than {@link #LIMIT} times PyTorch's memory for a window. */
  @Override
  public Integer call() throws IOException {
    if (batches.stream().distinct().count() < 2 || Collections.min(batches) < 2) {
      throw new BadInputException(
          "--batches: expected two or more sizes above 1, found " + batches);
    }
    MarkdownTable.header(
        "`network`",
        "Engine",
        "Peak MB at batches of " + batches,
        "MB per window",
        "GB for " + PAPER_BATCH + " windows",
        "Times PyTorch's");
    double worst = 0;
    try (ScratchFolder scratch = ScratchFolder.create()) {
      SemgSimulator.defaults().subjects(10).strips(4).write(scratch.folder());
      Dataset data = Datasets.read(scratch.folder().resolve("manifest.csv"));
      for (String network : networks) {
        worst = Math.max(worst, compare(network, data, scratch.folder().resolve(network)));
      }
    }
    return worst <= LIMIT ? 0 : 1;
  }

  private double compare(String network, Dataset data, Path folder) throws IOException {
    Recipe recipe =
        Recipe.of("bioenet:paper")
            .setAll(
                Map.of(
                    "network",
                    network,
                    "coverage",
                    "0.5",
                    "batch-size",
                    Collections.max(batches).toString()));
    Case largest = Workload.prepare(recipe, data, folder);
    List<Double> ours = new ArrayList<>();
    List<Double> theirs = new ArrayList<>();
    for (int size : batches) {
      Case subject =
          Case.write(folder.resolve("of" + size), largest.graph(), first(largest.batch(), size));
      ours.add(peak(trainingProcess(subject)));
      theirs.add(
          peak(List.of(python, "benchmarks/python/torch_memory.py", subject.folder(), STEPS)));
      Race.agreement(subject, Contender.PYTORCH);
    }
    row(network, "biomil, ND4J ops", ours, slope(theirs));
    row(network, "PyTorch", theirs, slope(theirs));
    return slope(ours) / slope(theirs);
  }

  private static MultiDataSet first(MultiDataSet batch, int size) {
    INDArray windows = batch.getFeatures(0).get(NDArrayIndex.interval(0, size));
    INDArray labels = batch.getLabels(0).get(NDArrayIndex.interval(0, size));
    return new org.nd4j.linalg.dataset.MultiDataSet(windows.dup('c'), labels.dup('c'));
  }

  /** A small nursery and the quick compiler keep the JVM's own memory alike between runs. */
  private static List<String> trainingProcess(Case subject) {
    return Processes.java(
        "-Xmn16m",
        "-XX:TieredStopAtLevel=1",
        "-D" + Placement.PROPERTY + "=" + Placement.ND4J,
        "-cp",
        System.getProperty("java.class.path"),
        GpuMemoryBenchmark.class.getName(),
        subject.folder());
  }

  private static double peak(List<?> command) {
    return Double.parseDouble(
        Processes.run(Processes.command(RETURN_MEMORY, command.toArray()), 1).value("peak"));
  }

  private void row(String network, String engine, List<Double> peaks, double peerSlope) {
    MarkdownTable.row(
        "`" + network + "`",
        engine,
        peaks.stream().map(Math::round).toList(),
        MarkdownTable.number(slope(peaks), 1),
        MarkdownTable.number(PAPER_BATCH * slope(peaks) / 1024, 1),
        MarkdownTable.number(slope(peaks) / peerSlope, 2));
  }

  private double slope(List<Double> peaks) {
    SimpleRegression line = new SimpleRegression();
    for (int b = 0; b < batches.size(); b++) {
      line.addData(batches.get(b), peaks.get(b));
    }
    return line.getSlope();
  }

  /** biomil's side, in a process of its own. Takes the folder of a {@link Case}. */
  public static void main(String[] args) throws IOException {
    Case subject = new Case(Path.of(args[0]));
    ComputationGraph graph = subject.graph();
    MultiDataSet batch = subject.batch();
    subject.put(Contender.BIOMIL.name(), Heap.copy(Worker.infer(graph, batch)));
    Step step = new Step(graph, 0, new float[2 * (int) graph.numParams()]);
    for (int index = 0; index < STEPS; index++) {
      step.take(batch, index, Worker.LEARNING_RATE);
    }
    System.out.println("peak " + Processes.megabytes(ProcessHandle.current().pid(), "VmHWM"));
  }
}
