package org.biomil.benchmarks.speed;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.biomil.benchmarks.MarkdownTable;

/** Runs whole commands as a user starts them, and prints their rows of the table. */
record Launcher(Path script, int threads, int rounds) {
  /** Runs the command once. Each of {@code variables} is a NAME=VALUE for its environment. */
  Processes.Result run(List<?> arguments, String... variables) {
    List<String> command = Processes.command(List.of("env"), (Object[]) variables);
    command = Processes.command(command, "sh", script);
    command = Processes.command(command, arguments.toArray());
    return Processes.run(Processes.command(command, "--threads", threads), 1);
  }

  /** The run of median length among {@code times} as many as there are rounds. */
  Processes.Result median(int times, List<?> arguments, String... variables) {
    List<Processes.Result> runs = new ArrayList<>();
    while (runs.size() < times * rounds) {
      runs.add(run(arguments, variables));
    }
    return median(runs);
  }

  static Processes.Result median(List<Processes.Result> runs) {
    return runs.stream()
        .sorted(Comparator.comparingDouble(Processes.Result::seconds))
        .toList()
        .get(runs.size() / 2);
  }

  /** Prints a row that has no peer. */
  static void row(String name, String work, Processes.Result run, String checks) {
    MarkdownTable.row(name, work, seconds(run.seconds()), megabytes(run), "", "", checks);
  }

  static String seconds(double seconds) {
    return MarkdownTable.number(seconds, seconds < 2 ? 2 : 1) + " s";
  }

  static String megabytes(Processes.Result run) {
    return MarkdownTable.number(run.peakMegabytes(), 0);
  }
}
