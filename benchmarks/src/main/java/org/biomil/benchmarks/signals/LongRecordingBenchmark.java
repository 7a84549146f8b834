package org.biomil.benchmarks.signals;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.biomil.benchmarks.Benchmark;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.data.Bag;
import org.biomil.data.Channel;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.data.ReadOptions;
import org.biomil.data.Recording;
import org.biomil.data.Recordings;
import org.biomil.data.Segment;
import org.biomil.data.internal.csv.SignalExport;
import org.biomil.data.internal.files.AtomicFiles;
import org.biomil.data.internal.signals.SampleGrid;
import org.biomil.data.internal.wfdb.WfdbWriter;
import org.biomil.data.simulate.EcgSimulator;
import org.biomil.inference.Model;
import org.biomil.training.Trainer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * Scores a simulated two-channel recording of a day, and a tenth of it, with a briefly trained
 * model.
 */
@Command(
    name = "long-recording",
    description = "Time to score 2.4 and 24 hours of two-channel ECG. Run with JAVA_OPTS=-Xmx512m.")
public final class LongRecordingBenchmark implements Benchmark {
  private static final double RATE = 360;
  private static final int PIECE_SECONDS = 864;
  private static final int PIECES_IN_A_DAY = 100;
  private static final int STRIP_SECONDS = 10;

  @Option(names = "--model", description = "The model to score with (default: ${DEFAULT-VALUE}).")
  private String model = "lpanet";

  @Option(names = "--csv", description = "Read the recordings from CSV, not from WFDB.")
  private boolean csv;

  private record Cost(double seconds, double cpuSeconds, int instances) {}

  @Override
  public Integer call() throws IOException {
    Path folder = Files.createTempDirectory("biomil-long");
    try (Model trained = Trainer.of(model).set("epochs", 1).train(simulate(folder))) {
      Path tenth = repeat(folder, PIECES_IN_A_DAY / 10);
      Path day = repeat(folder, PIECES_IN_A_DAY);
      score(trained, tenth);
      Cost small = score(trained, tenth);
      Cost large = score(trained, day);
      System.out.println("Heap limit: " + (Runtime.getRuntime().maxMemory() >> 20) + " MB");
      MarkdownTable.header("Length", "Instances", "Seconds", "CPU seconds");
      row("2.4 h", small);
      row("24 h", large);
      MarkdownTable.row(
          "ratio",
          MarkdownTable.number((double) large.instances() / small.instances(), 1),
          MarkdownTable.number(large.seconds() / small.seconds(), 1),
          MarkdownTable.number(large.cpuSeconds() / small.cpuSeconds(), 1));
    } finally {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(folder);
    }
    return 0;
  }

  /** Writes the record "piece", whose leads are two simulated patients, and labels its strips. */
  private static Dataset simulate(Path folder) {
    EcgSimulator.defaults().subjects(2).seconds(PIECE_SECONDS).rate(RATE).write(folder);
    int length = (int) (PIECE_SECONDS * RATE);
    double[][] leads = {
      Recordings.open(folder.resolve("ecg001")).read(0, 0, length),
      Recordings.open(folder.resolve("ecg002")).read(0, 0, length)
    };
    List<Channel> channels =
        List.of(new Channel("MLII", "mV", RATE, length), new Channel("V1", "mV", RATE, length));
    Recording piece =
        Recordings.open(
            WfdbWriter.write(folder.resolve("piece"), channels, leads, List.of("simulated")));
    List<Bag> strips = new ArrayList<>();
    for (Bag strip : Datasets.read(folder.resolve("train.csv")).bags()) {
      double start = strip.segment().start();
      strips.add(strip.withContent(new Segment(piece, start, start + STRIP_SECONDS)));
    }
    return Dataset.of("simulated strips", strips);
  }

  private Path repeat(Path folder, int times) {
    String name = "long" + times;
    Path header = folder.resolve(name + ".hea");
    AtomicFiles.write(
        folder.resolve(name + ".dat"),
        out -> {
          for (int i = 0; i < times; i++) {
            Files.copy(folder.resolve("piece.dat"), out);
          }
        });
    AtomicFiles.writeText(
        header,
        out -> {
          out.write(name + " 2 " + RATE + "\n");
          for (String line : Files.readAllLines(folder.resolve("piece.hea")).subList(1, 3)) {
            out.write(line.replace("piece", name) + "\n");
          }
        });
    if (!csv) {
      return header;
    }
    Path table = folder.resolve(name + ".csv");
    new SignalExport(
            SampleGrid.fastest(Recordings.open(header), List.of()), 0, Double.POSITIVE_INFINITY)
        .write(table, false, true);
    return table;
  }

  private static Cost score(Model model, Path file) {
    long start = System.nanoTime();
    long cpu = cpuNanos();
    Dataset data = Datasets.ofRecordings(List.of(file), ReadOptions.none());
    int instances = model.predict(data).get(0).instances().size();
    return new Cost((System.nanoTime() - start) / 1e9, (cpuNanos() - cpu) / 1e9, instances);
  }

  private static long cpuNanos() {
    return ManagementFactory.getPlatformMXBean(com.sun.management.OperatingSystemMXBean.class)
        .getProcessCpuTime();
  }

  private static void row(String length, Cost cost) {
    MarkdownTable.row(
        length,
        cost.instances(),
        MarkdownTable.number(cost.seconds(), 2),
        MarkdownTable.number(cost.cpuSeconds(), 2));
  }
}
