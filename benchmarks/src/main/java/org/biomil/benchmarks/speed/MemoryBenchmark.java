package org.biomil.benchmarks.speed;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.biomil.benchmarks.Benchmark;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.benchmarks.ScratchFolder;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.data.simulate.EcgSimulator;
import org.biomil.training.Listener;
import org.biomil.training.Trainer;
import picocli.CommandLine.Command;

/** Shows whether memory stays flat as training goes on. */
@Command(name = "memory", description = "Resident memory over 100 epochs of lpanet:paper.")
public final class MemoryBenchmark implements Benchmark {
  private static final int EPOCHS = 100;

  @Override
  public Integer call() throws IOException {
    Map<Integer, Double> resident = new HashMap<>();
    long pid = ProcessHandle.current().pid();
    Listener watch =
        (stage, done, total, values) -> resident.put(done, Processes.megabytes(pid, "VmRSS"));
    try (ScratchFolder scratch = ScratchFolder.create()) {
      EcgSimulator.defaults().write(scratch.folder());
      Dataset data = Datasets.read(scratch.folder().resolve("train.csv"));
      Trainer.of("lpanet:paper").set("epochs", EPOCHS).listener(watch).train(data).close();
    }
    MarkdownTable.header("`lpanet:paper` after epoch", "Resident MB");
    for (int epoch : List.of(10, 25, 50, 75, EPOCHS)) {
      MarkdownTable.row(epoch, MarkdownTable.number(resident.getOrDefault(epoch, Double.NaN), 0));
    }
    return 0;
  }
}
