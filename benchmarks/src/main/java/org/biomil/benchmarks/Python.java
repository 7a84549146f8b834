package org.biomil.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.threads.Parallel;
import picocli.CommandLine.Option;

/** A picocli mixin that runs the peers in benchmarks/python, on as many threads as biomil. */
public final class Python {
  @Option(names = "--python", description = "The interpreter (default: /usr/bin/python3).")
  private String interpreter = "/usr/bin/python3";

  /** The lines that {@code script} prints. */
  public List<String> run(String script, Object... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(interpreter, "benchmarks/python/" + script));
    for (Object argument : arguments) {
      command.add(argument.toString());
    }
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.environment().put("OMP_NUM_THREADS", Integer.toString(Parallel.threads()));
    builder.environment().put("OPENBLAS_NUM_THREADS", Integer.toString(Parallel.threads()));
    Process peer = builder.start();
    String printed = new String(peer.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (peer.waitFor() != 0) {
      throw new BadInputException(
          String.join(" ", command) + " failed; are its packages installed?");
    }
    return printed.lines().toList();
  }
}
