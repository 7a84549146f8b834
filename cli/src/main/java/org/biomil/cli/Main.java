package org.biomil.cli;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.util.List;
import org.biomil.data.BadInputException;
import org.biomil.inference.internal.Version;
import org.biomil.training.internal.UnavailableException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point. Exits with 0 on success, 2 for bad input or usage, and 1 otherwise. */
@Command(
    name = "biomil",
    version = "biomil " + Version.BIOMIL,
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    footerHeading = "%nExample:%n",
    description = "Learns fine answers from biosignals that have only coarse labels.",
    footer = "  biomil demo")
public final class Main {
  private static final int BAD_INPUT = 2;
  private static final int FAILURE = 1;

  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          ModelsCommand.class,
          InspectCommand.class,
          ConvertCommand.class,
          WindowsCommand.class,
          SimulateCommand.class,
          FetchCommand.class,
          TrainCommand.class,
          PredictCommand.class,
          EvaluateCommand.class,
          CompareCommand.class,
          TuneCommand.class,
          ExportCommand.class,
          CheckBackendCommand.class,
          CompletionCommand.class);

  private Main() {}

  /** Runs the command in {@code args} and exits. */
  public static void main(String[] args) {
    // No option has these types, whose converters picocli would look up by reflection.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    // Loading the module would be a quarter of the time that help takes.
    if (!List.of(args).contains("--help")) {
      VectorModule.load();
    }
    System.exit(
        run(
            new PrintWriter(System.out, true, StandardCharsets.UTF_8),
            new PrintWriter(System.err, true, StandardCharsets.UTF_8),
            args));
  }

  static int run(PrintWriter out, PrintWriter err, String... args) {
    CommandLine line =
        commandLine(args)
            .setOut(out)
            .setErr(err)
            // Finding a terminal's width starts a process.
            .setUsageHelpAutoWidth(Boolean.getBoolean("biomil.terminal"))
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setParameterExceptionHandler((problem, given) -> misuse(problem))
            .setExecutionExceptionHandler((problem, command, parsed) -> fail(problem, err));
    try {
      if (args.length == 0) {
        line.usage(err);
        return BAD_INPUT;
      }
      return line.execute(args);
    } catch (OutOfMemoryError | LinkageError problem) {
      return fail(problem, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /**
   * The commands that {@code args} can reach: reading every one's options takes a quarter second.
   */
  static CommandLine commandLine(String... args) {
    String first = args.length == 0 ? "" : args[0];
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(
                type ->
                    type != CompletionCommand.class
                        && type.getAnnotation(Command.class).name().equals(first))
            .toList();
    CommandLine line = new CommandLine(new Main());
    if (List.of("--help", "-h", "--version", "-V").contains(first)) {
      line.getCommandSpec().scopeType(ScopeType.LOCAL);
      COMMANDS.forEach(type -> line.addSubcommand(heading(type)));
    } else {
      (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
    }
    return line;
  }

  /** A command as the list of commands shows it, without its options. */
  private static CommandSpec heading(Class<?> type) {
    Command command = type.getAnnotation(Command.class);
    CommandSpec spec = CommandSpec.create().name(command.name());
    spec.usageMessage().description(command.description());
    return spec;
  }

  private static int misuse(ParameterException problem) {
    CommandLine command = problem.getCommandLine();
    command.getErr().println("error: " + problem.getMessage());
    UnmatchedArgumentException.printSuggestions(problem, command.getErr());
    command.getErr().println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return BAD_INPUT;
  }

  private static int fail(Throwable problem, PrintWriter err) {
    if (System.getenv("BIOMIL_DEBUG") != null) {
      problem.printStackTrace(err);
    }
    // DL4J wraps what a layer throws.
    for (Throwable cause = problem; cause != null; cause = cause.getCause()) {
      if (cause instanceof BadInputException || cause instanceof InvalidPathException) {
        err.println("error: " + cause.getMessage());
        return BAD_INPUT;
      }
      if (cause instanceof UnavailableException) {
        err.println("error: " + cause.getMessage());
        return FAILURE;
      }
      if (cause instanceof OutOfMemoryError) {
        err.println("error: out of memory; lower batch-size, or allow more with JAVA_OPTS=-Xmx8g");
        return FAILURE;
      }
    }
    err.println("error: " + problem + " (set BIOMIL_DEBUG=1 for the details)");
    return FAILURE;
  }
}
