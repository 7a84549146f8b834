package org.biomil.benchmarks.bcg;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.biomil.benchmarks.Benchmark;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.benchmarks.ScratchFolder;
import org.biomil.data.Annotation;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Recording;
import org.biomil.data.Recordings;
import org.biomil.data.Segment;
import org.biomil.data.internal.wfdb.WfdbWriter;
import org.biomil.data.simulate.BcgSimulator;
import org.biomil.data.simulate.BcgSubject;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.biomil.training.Trainer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The time to train one subject from a cold start, and the time and memory to score a night. */
@Command(
    name = "bcg-speed",
    description = "Train on 5 minutes, then score 1 and 8 hours from a file.")
public final class BcgSpeedBenchmark implements Benchmark {
  private static final double HOUR = 3600;

  @Option(names = "--model", description = "The model.")
  private String name = "dl-fumi";

  @Override
  public Integer call() throws IOException {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Path folder = scratch.folder();
      Bag training = writeNight(folder.resolve("night"));
      MarkdownTable.header(
          "Work, four simulated channels", "Seconds", "CPU seconds", "Beats", "Heap in use (MB)");
      Stopwatch watch = new Stopwatch();
      try (Model model = Trainer.of(name).train(Dataset.of("night", List.of(training)))) {
        MarkdownTable.row(
            "train on 5 minutes",
            MarkdownTable.number(watch.wall(), 1),
            MarkdownTable.number(watch.cpu(), 1),
            "",
            heap());
        for (int hours : new int[] {1, 8}) {
          watch = new Stopwatch();
          Prediction night =
              model.predict(
                  Bag.of("night", new Segment(training.segment().recording(), 0, hours * HOUR)));
          String wall = MarkdownTable.number(watch.wall(), 1);
          String cpu = MarkdownTable.number(watch.cpu(), 1);
          String heap = heap();
          MarkdownTable.row("score " + hours + " h", wall, cpu, night.events().size(), heap);
        }
      }
    }
    return 0;
  }

  /** Returns the first five minutes, read from the file, so that no signal stays in memory. */
  private static Bag writeNight(Path record) {
    BcgSubject subject = BcgSimulator.defaults().seconds(8 * HOUR).subject(1);
    Recording sensors = subject.sensors();
    double[][] samples = new double[sensors.channels().size()][];
    Arrays.setAll(samples, c -> sensors.read(c, 0, (int) sensors.channels().get(c).samples()));
    Recording file =
        Recordings.open(
            WfdbWriter.write(record, sensors.channels(), samples, List.of("simulated")));
    List<Annotation> beats = subject.bag(0, 300).beats().orElseThrow();
    return Bag.of("night", new Segment(file, 0, 300)).withBeats(() -> beats);
  }

  private static String heap() {
    ManagementFactory.getMemoryMXBean().gc();
    return MarkdownTable.number(
        ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6, 0);
  }
}
