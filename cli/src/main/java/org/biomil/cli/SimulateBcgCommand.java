package org.biomil.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.biomil.data.simulate.BcgSimulator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "bcg",
    description = "Bed-sensor or chest recordings with reference beats, for dl-fumi.",
    footer = "  biomil simulate bcg --out bcg")
@SuppressWarnings("NullAway.Init")
final class SimulateBcgCommand extends Action {
  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder to write.")
  @Writes(folder = true)
  private Path out;

  @Option(
      names = "--subjects",
      paramLabel = "N",
      description = "Subjects (default: ${DEFAULT-VALUE}).")
  private int subjects = 4;

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "Length of each recording (default: ${DEFAULT-VALUE}).")
  private double seconds = 600;

  @Option(
      names = "--pulse",
      description =
          "Record the reference as a channel, for --reference pulse, in place of beat files.")
  private boolean pulse;

  @Option(
      names = "--chest",
      description = "An accelerometer on the chest, beside an ECG for --reference ecg.")
  private boolean chest;

  @Override
  void run(Console console) {
    BcgSimulator simulator =
        BcgSimulator.defaults().subjects(subjects).seconds(seconds).seed(seed(1));
    simulator = chest ? simulator.onChest() : simulator;
    (pulse ? simulator.withPulseChannel() : simulator).write(out);
    Map<String, Object> written = new LinkedHashMap<>();
    written.put("simulated subjects", subjects);
    written.put("manifest", out.resolve("manifest.csv").toString());
    written.put("personal training", out.resolve("s01-train.csv").toString());
    written.put("personal test", out.resolve("s01-test.csv").toString());
    console.result(written);
  }
}
