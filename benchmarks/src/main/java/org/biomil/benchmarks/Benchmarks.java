package org.biomil.benchmarks;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ServiceLoader;
import org.biomil.data.BadInputException;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** {@code benchmarks/run NAME}: each name is a {@link Benchmark} listed in META-INF/services. */
@Command(
    name = "benchmarks/run",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT)
public final class Benchmarks {
  private Benchmarks() {}

  /** Runs the benchmark that {@code args} names. */
  public static void main(String[] args) {
    CommandLine line = new CommandLine(new Benchmarks());
    ServiceLoader.load(Benchmark.class).forEach(line::addSubcommand);
    System.exit(line.execute(args));
  }

  /** A file or folder of the public data sets, which {@code BIOMIL_DATA} locates. */
  public static Path data(String relative) {
    Path path = Path.of(System.getenv().getOrDefault("BIOMIL_DATA", "../shared/data"), relative);
    if (!Files.exists(path)) {
      throw new BadInputException(path, "not found; set BIOMIL_DATA to the folder of data sets");
    }
    return path.toAbsolutePath().normalize();
  }
}
