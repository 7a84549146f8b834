package org.biomil.cli;

import static org.biomil.cli.ErrorMessage.BAD_INPUT;
import static org.biomil.cli.ErrorMessage.FAILURE;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.biomil.inference.internal.Version;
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
  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          ModelsCommand.class,
          InspectCommand.class,
          ConvertCommand.class,
          WindowsCommand.class,
          MotorUnitsCommand.class,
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
    PrintWriter err = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
    if (Boolean.getBoolean(Rehearsal.PROPERTY)) {
      System.exit(Rehearsal.run(err));
    }
    System.exit(runOnStream(new FileOutputStream(FileDescriptor.out), err, args));
  }

  /** Runs a command, and fails if its results could not be written to {@code stream}. */
  static int runOnStream(OutputStream stream, PrintWriter err, String... args) {
    StandardOutput out = new StandardOutput(stream);
    int exit = run(new PrintWriter(out, true, StandardCharsets.UTF_8), err, args);
    Optional<String> loss = out.loss();
    loss.ifPresent(reason -> err.println("error: standard output cannot be written: " + reason));
    return loss.isPresent() && exit == 0 ? FAILURE : exit;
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
    } catch (Error problem) {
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
    ErrorMessage message = ErrorMessage.of(problem);
    err.println("error: " + message.text());
    return message.exitCode();
  }
}
