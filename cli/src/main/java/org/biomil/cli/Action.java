package org.biomil.cli;

import java.io.PrintWriter;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.files.FileGuard;
import org.biomil.data.internal.threads.Parallel;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A command with the options that every command takes. */
abstract class Action implements Runnable {
  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Option(
      names = "--seed",
      paramLabel = "N",
      order = 90,
      description = "Seed of every random choice (default: 1).")
  private @Nullable Long seed;

  @Option(
      names = "--threads",
      paramLabel = "N",
      order = 91,
      description = "Threads to use (default: every core).")
  private @Nullable Integer threads;

  @Option(
      names = "--backend",
      paramLabel = "cpu|cuda",
      order = 92,
      description = "Where networks compute (default: cpu).")
  private Backend backend = Backend.CPU;

  @Option(names = "--json", order = 93, description = "Print the result as JSON.")
  private boolean json;

  @Override
  public final void run() {
    CommandLine parent = spec.commandLine().getParent();
    if (parent != null && !parent.getParseResult().matchedOptions().isEmpty()) {
      throw new BadInputException(
          "expected the options after '" + spec.name() + "', found some before it");
    }
    if (threads != null) {
      Parallel.setThreads(threads);
    }
    PathArguments paths = new PathArguments(spec);
    PrintWriter err = spec.commandLine().getErr();
    // A summary must not end up inside a table that is piped on.
    PrintWriter out = paths.writeToStandardOutput() ? err : spec.commandLine().getOut();
    FileGuard.during(
        () -> {
          paths.guard();
          backend.require();
          Runnable work = () -> run(new Console(out, err, json));
          if (runsModels()) {
            EarlyStart.beside(work);
          } else {
            work.run();
          }
        });
  }

  /** Does the command's work. */
  abstract void run(Console console);

  /** Whether the work is sure to need ND4J. */
  boolean runsModels() {
    return false;
  }

  /** The seed that was given, or {@code otherwise}. */
  final long seed(long otherwise) {
    return seed == null ? otherwise : seed;
  }
}
