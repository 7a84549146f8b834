package org.biomil.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.bags.DatasetSummary;
import org.biomil.data.internal.bags.StripCutter;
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
      description = "Recordings, or folders to search for them.")
  @Reads
  private List<Path> recordings;

  @Option(names = "--seconds", paramLabel = "S", description = "Length of a strip (default: 10).")
  private @Nullable Double seconds;

  @Option(names = "--whole", description = "Take each recording whole, as one strip.")
  private boolean whole;

  @Option(
      names = "--step",
      paramLabel = "S",
      description = "Seconds from one strip's start to the next (default: the length).")
  private @Nullable Double step;

  @Option(
      names = "--label-from",
      paramLabel = "RULE",
      description = {
        "SOURCE:MARKS labels strips that hold these annotations, and the others 'none'.",
        "atr:V a beat symbol in NAME.atr; atr:V,E either symbol; 'atr:V|A' a class for each;"
            + " atr:AFIB a rhythm; edf:seizure an EDF+ annotation.",
        "'edf:*' gives the sleep stage that covers most of a strip. folder, hea:Dx (a header's"
            + " comment) and name:REGEX label whole recordings."
      })
  private @Nullable String rule;

  @Option(
      names = "--subject-from",
      paramLabel = "RULE",
      description =
          "folder, folder:2 (the one above), hea:KEY or name:REGEX (default: a subject for each"
              + " recording, but for names of Sleep-EDF and BIDS).")
  private @Nullable String subjects;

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
    if (whole && (seconds != null || step != null)) {
      throw new BadInputException("give either --whole, or --seconds and --step");
    }
    double length = whole ? StripCutter.WHOLE : Objects.requireNonNullElse(seconds, 10.0);
    StripCutter.Written written =
        new StripCutter(
                length,
                step == null ? length : step,
                rule,
                subjects,
                reading.classes(),
                reading.readOptions())
            .write(recordings, out);
    Map<String, Object> summary = DatasetSummary.of(written.strips());
    if (!written.unusedMarks().isEmpty()) {
      summary.put("warning", written.unusedMarks());
    }
    console.result(summary);
  }
}
