package org.biomil.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.biomil.data.internal.messages.Suggestions;
import org.biomil.data.simulate.SemgSimulator;
import org.biomil.data.simulate.SemgSimulator.Distribution;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "semg",
    description = "Tremor sEMG with five coarse classes of wavelength, and the true wavelengths.",
    footer = "  biomil simulate semg --distribution skewed --out semg")
final class SimulateSemgCommand extends Action {
  @SuppressWarnings("NullAway.Init")
  @Option(names = "--out", required = true, paramLabel = "DIR", description = "Where to write.")
  @Writes(folder = true)
  private Path out;

  @Option(
      names = "--distribution",
      paramLabel = "NAME",
      description = "Of the wavelengths: uniform (default), skewed or two-peaked.")
  private String distribution = "uniform";

  @Option(names = "--subjects", paramLabel = "N", description = "How many (default: 80).")
  private int subjects = 80;

  @Option(
      names = "--strips",
      paramLabel = "N",
      description = "Strips of 2.048 s per subject (default: 25).")
  private int strips = 25;

  @Override
  void run(Console console) {
    List<String> names =
        Arrays.stream(Distribution.values())
            .map(d -> d.name().toLowerCase(Locale.ROOT).replace('_', '-'))
            .toList();
    if (!names.contains(distribution)) {
      throw Suggestions.unknown("distribution", distribution, names);
    }
    SemgSimulator.defaults()
        .subjects(subjects)
        .strips(strips)
        .distribution(Distribution.values()[names.indexOf(distribution)])
        .seed(seed(1))
        .write(out);
    Map<String, String> files = new LinkedHashMap<>();
    for (String name : List.of("train", "test", "test-truth", "manifest")) {
      if (subjects > 1 || !name.startsWith("test")) {
        files.put(name, out.resolve(name + ".csv").toString());
      }
    }
    console.result(files);
  }
}
