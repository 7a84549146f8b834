package org.biomil.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.biomil.data.simulate.NeedleEmgSimulator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "needle",
    description =
        "Raw needle EMG of normal, myopathic and neurogenic muscles, and the true firings.",
    footer = "  biomil simulate needle --out needle")
final class SimulateNeedleCommand extends Action {
  @SuppressWarnings("NullAway.Init")
  @Option(names = "--out", required = true, paramLabel = "DIR", description = "Where to write.")
  @Writes(folder = true)
  private Path out;

  @Option(
      names = "--subjects",
      paramLabel = "N",
      description = "How many, each with four recordings of 10 s (default: 18).")
  private int subjects = 18;

  @Option(names = "--rate", paramLabel = "HZ", description = "Sampling rate (default: 20000).")
  private double rate = 20_000;

  @Option(
      names = "--noise",
      paramLabel = "UV",
      description = "Deviation of the white noise in microvolts; hum grows with it (default: 8).")
  private double noise = 8;

  @Override
  void run(Console console) {
    NeedleEmgSimulator.defaults()
        .subjects(subjects)
        .rate(rate)
        .noise(noise)
        .seed(seed(1))
        .write(out);
    Map<String, String> files = new LinkedHashMap<>();
    for (String name : List.of("train", "test", "manifest", "firings")) {
      if (subjects > 1 || !name.equals("test")) {
        files.put(name, out.resolve(name + ".csv").toString());
      }
    }
    console.result(files);
  }
}
