package org.biomil.cli;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.inference.internal.Json;
import org.biomil.training.internal.UnavailableException;

/**
 * The CPU's half of {@code check-backend}. ND4J has one backend per process, so this is another.
 */
final class BackendReference {
  static final String TESTED = "tested";
  static final String REFERENCE = "reference";

  private static final String RESULTS = "reference.json";

  /**
   * What one side found in one trial.
   *
   * @param tested its outputs of the model that the tested backend trained
   * @param reference its outputs of the model that the CPU's own kernels trained
   * @param speed bags per second; 0 if not timed
   */
  record Findings(double[] tested, double[] reference, double speed) {
    static Findings of(BackendTrial trial, Path folder, boolean timed) {
      return new Findings(
          trial.outputs(folder, TESTED),
          trial.outputs(folder, REFERENCE),
          timed ? trial.speed(folder) : 0);
    }
  }

  private BackendReference() {}

  /** Takes the folder of the trials, and whether to time them. */
  public static void main(String[] args) throws IOException {
    Path folder = Path.of(args[0]);
    BackendTrial.ALL.forEach(trial -> trial.train(folder, REFERENCE));
    List<Findings> findings =
        BackendTrial.ALL.stream()
            .map(t -> Findings.of(t, folder, Boolean.parseBoolean(args[1])))
            .toList();
    Files.write(folder.resolve(RESULTS), Json.bytes(findings));
  }

  /** Runs {@link #main} on the CPU backend and returns the findings of each trial. */
  static List<Findings> run(Path folder, boolean timed) throws IOException, InterruptedException {
    Path log = folder.resolve("reference.log");
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-modules=jdk.incubator.vector",
                "-XX:+UseSerialGC",
                "-Dbiomil.threads=" + Parallel.threads(),
                "-cp",
                cpuClassPath(System.getProperty("java.class.path")),
                BackendReference.class.getName(),
                folder.toString(),
                Boolean.toString(timed))
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      if (process.waitFor() != 0) {
        throw new UnavailableException("the run on the CPU failed:\n" + Files.readString(log));
      }
    } finally {
      process.destroy();
    }
    return List.of(Json.MAPPER.readValue(folder.resolve(RESULTS).toFile(), Findings[].class));
  }

  /** The class path with {@code lib/cpu} in place of {@code lib/cuda}. */
  static String cpuClassPath(String classPath) {
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(classPath)
        .map(entry -> entry.replaceFirst("(lib[/\\\\])cuda([/\\\\])[^/\\\\]+$", "$1cpu$2*"))
        .distinct()
        .collect(Collectors.joining(File.pathSeparator));
  }
}
