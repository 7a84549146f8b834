package org.biomil.cli;

import java.nio.file.Path;
import java.util.function.Supplier;
import org.biomil.training.Report;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that adds an HTML report to a command's results. */
final class ReportOption {
  @Option(
      names = "--report",
      paramLabel = "X.html",
      description = "Also write a page with charts, which opens offline in any browser.")
  @Writes
  private @Nullable Path file;

  /** Makes and writes the report, if one was asked for. */
  void write(Supplier<Report> report, Console console) {
    if (file != null) {
      report.get().write(file);
      console.err().println("Wrote the report " + Console.printable(file.toString()));
    }
  }
}
