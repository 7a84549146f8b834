package org.biomil.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.biomil.data.simulate.EcgSimulator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "ecg",
    description = "ECG patients with premature ventricular contractions, as WFDB records.",
    footer = "  biomil simulate ecg --out ecg --subjects 12 --seconds 600")
final class SimulateEcgCommand extends Action {
  @SuppressWarnings("NullAway.Init")
  @Option(names = "--out", required = true, paramLabel = "DIR", description = "Where to write.")
  @Writes(folder = true)
  private Path out;

  @Option(names = "--subjects", paramLabel = "N", description = "Patients (default: 40).")
  private @Nullable Integer subjects;

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "Length of each recording (default: 200).")
  private @Nullable Double seconds;

  @Option(names = "--rate", paramLabel = "HZ", description = "Sampling rate (default: 360).")
  private @Nullable Double rate;

  @Override
  void run(Console console) {
    EcgSimulator simulator = EcgSimulator.defaults().seed(seed(1));
    simulator = subjects == null ? simulator : simulator.subjects(subjects);
    simulator = seconds == null ? simulator : simulator.seconds(seconds);
    simulator = rate == null ? simulator : simulator.rate(rate);
    simulator.write(out);
    Map<String, Object> files = new LinkedHashMap<>();
    files.put("simulated strips", out.resolve("manifest.csv").toString());
    files.put("for training", out.resolve("train.csv").toString());
    if (subjects == null || subjects > 1) {
      files.put("for testing", out.resolve("test.csv").toString());
    }
    console.result(files);
  }
}
