package org.biomil.benchmarks.ecg;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.biomil.benchmarks.Benchmark;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.benchmarks.ScratchFolder;
import org.biomil.data.Datasets;
import org.biomil.data.Recordings;
import org.biomil.data.simulate.EcgSimulator;
import org.biomil.inference.Model;
import org.biomil.training.Trainer;
import picocli.CommandLine.Command;

/** How fast the default {@code lpanet} predicts, on simulated ECG at 360 Hz. */
@Command(name = "holter", description = "Time default lpanet on a 24-hour ECG and on one strip.")
public final class HolterBenchmark implements Benchmark {
  private static final int STRIPS = 4000;
  private static final int RATE = 360;

  /** For the service loader. */
  public HolterBenchmark() {}

  @Override
  public Integer call() throws IOException, InterruptedException {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Path folder = scratch.folder();
      Path file = folder.resolve("model.biomil");
      EcgSimulator.defaults().write(folder);
      try (Model model =
          Trainer.of("lpanet").set("epochs", 5).train(Datasets.read(folder.resolve("train.csv")))) {
        model.save(file);
      }
      EcgSimulator.defaults().subjects(2).seconds(86_400).seed(2).write(folder);
      Path day = folder.resolve("ecg001.hea");
      Path events = folder.resolve("events.csv");
      inNewProcess("--version"); // Leaves any building out of the figure.
      MarkdownTable.header("Job", "Time");
      double seconds =
          inNewProcess(
              "predict", file, day, "--out", folder.resolve("out.csv"), "--events", events);
      int found = Files.readAllLines(events).size() - 1;
      MarkdownTable.row(
          "24 hours from file to " + found + " events, whole process, 512 MB heap",
          MarkdownTable.number(seconds, 1) + " s");
      MarkdownTable.row(
          "one 10 s strip, loaded model, median",
          MarkdownTable.number(stripMilliseconds(file, day), 2) + " ms");
    }
    return 0;
  }

  /** The seconds that a command takes through the launcher. */
  private static double inNewProcess(Object... arguments) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of("env", "JAVA_OPTS=-Xmx512m", "sh", "biomil"));
    Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
    long start = System.nanoTime();
    int exit =
        new ProcessBuilder(command)
            .inheritIO()
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start()
            .waitFor();
    if (exit != 0) {
      throw new IOException("biomil " + arguments[0] + " ended with exit code " + exit);
    }
    return (System.nanoTime() - start) / 1e9;
  }

  /** The first half of the calls warm the JVM up. */
  private static double stripMilliseconds(Path file, Path day) {
    double[] signal = Recordings.open(day).read(0, 0, RATE * (STRIPS + 10));
    double[] times = new double[STRIPS];
    try (Model model = Model.load(file)) {
      for (int i = 0; i < STRIPS; i++) {
        double[] strip = Arrays.copyOfRange(signal, i * RATE, (i + 10) * RATE);
        long start = System.nanoTime();
        model.predict(RATE, strip);
        times[i] = (System.nanoTime() - start) / 1e6;
      }
    }
    return StatUtils.percentile(times, STRIPS / 2, STRIPS / 2, 50);
  }
}
