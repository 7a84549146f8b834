package org.biomil.cli;

import java.nio.file.Path;
import java.util.List;
import org.biomil.data.Windows;
import org.biomil.data.internal.bags.DatasetSummary;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "windows",
    description =
        "Cut recordings into strips, label them by their annotations, and write a manifest.",
    footer = "  biomil windows mitdb/*.hea --seconds 10 --label-from atr:V --out strips.csv")
@SuppressWarnings("NullAway.Init")
final class WindowsCommand extends Action {
  @Parameters(
      arity = "1..*",
      paramLabel = "RECORDING",
      description = "Recordings, one per subject.")
  @Reads
  private List<Path> recordings;

  @Option(names = "--seconds", paramLabel = "S", description = "Length of a strip (default: 10).")
  private double seconds = 10;

  @Option(
      names = "--step",
      paramLabel = "S",
      description = "Seconds from one strip's start to the next (default: the length).")
  private @Nullable Double step;

  @Option(
      names = "--label-from",
      paramLabel = "SOURCE:MARKS",
      description = {
        "Label strips that hold these annotations, and the others 'none'.",
        "atr:V a beat symbol in NAME.atr; atr:V,E either symbol; 'atr:V|A' a class for each;"
            + " atr:AFIB a rhythm; edf:seizure an annotation inside an EDF+ file."
      })
  private @Nullable String rule;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "MANIFEST",
      description = "The CSV file to write.")
  @Writes
  private Path out;

  @Mixin private DataOptions reading;

  @Override
  void run(Console console) {
    Windows windows =
        Windows.ofSeconds(seconds)
            .step(step == null ? seconds : step)
            .readWith(reading.readOptions());
    console.result(
        DatasetSummary.of(
            (rule == null ? windows : windows.labelFrom(rule)).write(recordings, out)));
  }
}
