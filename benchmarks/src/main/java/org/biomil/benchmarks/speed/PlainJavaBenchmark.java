package org.biomil.benchmarks.speed;

import static org.biomil.benchmarks.speed.Worker.LEARNING_RATE;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.biomil.benchmarks.Benchmark;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.benchmarks.ScratchFolder;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.training.internal.Recipe;
import org.biomil.training.internal.descent.Step;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.nd4j.linalg.dataset.api.MultiDataSet;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** What a program loses by starting Java without the vector module. */
@Command(
    name = "plain-java",
    description =
        "CPU time of a training step and of inference, with and without the vector module.")
public final class PlainJavaBenchmark implements Benchmark {
  private static final String MODULE = "--add-modules=jdk.incubator.vector";
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  @Option(names = "--models", split = ",", description = "Default: lpanet, lpanet:paper, bioenet.")
  private List<String> models = List.of("lpanet", "lpanet:paper", "bioenet");

  @Option(names = "--seconds", description = "CPU time for each measurement (default: 1).")
  private double seconds = 1;

  @Option(names = "--java-option", description = "For both sides, such as -XX:UseAVX=2.")
  private List<String> options = List.of();

  @Override
  public Integer call() throws IOException {
    MarkdownTable.header("Model", "Work", "Vector, ms", "Plain, ms", "Ratio");
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Bench bench = new Bench(scratch.folder(), 1, seconds, 1, "");
      for (String model : models) {
        Dataset data =
            Datasets.read(
                model.startsWith("bioenet")
                    ? bench.semgManifest(1)
                    : bench.ecgManifest(Bench.ECG_SUBJECTS));
        Path folder = scratch.folder().resolve(model.replace(':', '-'));
        Case subject = Workload.prepare(Recipe.of(model).set("batch-size", "32"), data, folder);
        Processes.Result vector = measure(subject, true);
        Processes.Result plain = measure(subject, false);
        for (String work : List.of("training", "inference")) {
          double fast = Double.parseDouble(vector.value(work));
          double slow = Double.parseDouble(plain.value(work));
          MarkdownTable.row(
              "`" + model + "`",
              work,
              MarkdownTable.number(fast, 2),
              MarkdownTable.number(slow, 2),
              MarkdownTable.number(slow / fast, 1));
        }
      }
    }
    return 0;
  }

  private Processes.Result measure(Case subject, boolean vector) {
    List<String> start = new ArrayList<>(Processes.java(options.toArray()));
    start.removeIf(word -> !vector && word.equals(MODULE));
    String classPath = System.getProperty("java.class.path");
    return Processes.run(
        Processes.command(start, "-cp", classPath, getClass().getName(), subject.folder(), seconds),
        1);
  }

  /** Measures one side. Arguments: the case's folder and the seconds. */
  public static void main(String[] args) throws IOException {
    Parallel.setThreads(1);
    Case subject = new Case(Path.of(args[0]));
    double seconds = Double.parseDouble(args[1]);
    ComputationGraph graph = subject.graph();
    MultiDataSet batch = subject.batch();
    Step step = new Step(graph, 0, new float[2 * (int) graph.numParams()]);
    report("training", () -> step.take(batch, 0, LEARNING_RATE), seconds);
    report("inference", () -> Worker.infer(graph, batch).close(), seconds);
  }

  /** Prints the median CPU time of the runs after a warm-up of twice their length. */
  private static void report(String work, Runnable job, double seconds) {
    milliseconds(job, 2 * seconds);
    System.out.println(work + " " + milliseconds(job, seconds).getPercentile(50));
  }

  private static DescriptiveStatistics milliseconds(Runnable job, double seconds) {
    DescriptiveStatistics runs = new DescriptiveStatistics();
    for (double spent = 0; spent < 1000 * seconds; ) {
      long start = THREADS.getCurrentThreadCpuTime();
      job.run();
      double took = (THREADS.getCurrentThreadCpuTime() - start) / 1e6;
      runs.addValue(took);
      spent += took;
    }
    return runs;
  }
}
