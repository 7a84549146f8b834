package org.biomil.benchmarks.speed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Runs child processes and watches their memory. */
final class Processes {
  private static final int POLL_MILLISECONDS = 20;

  /**
   * What a child printed, how long it took, and its peak resident memory in MB: NaN except on
   * Linux.
   *
   * @param output standard output and standard error
   */
  record Result(String output, double seconds, double peakMegabytes) {
    /** The rest of the first line that starts with {@code key}. */
    String value(String key) {
      return output
          .lines()
          .filter(line -> line.startsWith(key + " "))
          .findFirst()
          .orElseThrow(() -> new IllegalStateException("expected " + key + ", found:\n" + output))
          .substring(key.length() + 1);
    }
  }

  private Processes() {}

  /** The start of a command for this JVM with the launcher's options. */
  static List<String> java(Object... arguments) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    return command(
        List.of(
            java,
            "--add-modules=jdk.incubator.vector",
            "-XX:+UseSerialGC",
            "@cli/src/dist/bin/java.options"),
        arguments);
  }

  static List<String> command(List<String> start, Object... arguments) {
    List<String> command = new ArrayList<>(start);
    Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
    return command;
  }

  /** Runs a command whose native libraries may use so many threads. It must succeed. */
  static Result run(List<String> command, int nativeThreads) {
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    Map<String, String> environment = builder.environment();
    // Such settings pin OpenBLAS to an older processor's kernels.
    environment.keySet().removeIf(name -> name.startsWith("OPENBLAS_"));

    environment.put("OMP_NUM_THREADS", Integer.toString(nativeThreads));
    try {
      Path log = Files.createTempFile("biomil-speed", ".log");
      try {
        return await(builder.redirectOutput(log.toFile()), log);
      } finally {
        Files.delete(log);
      }
    } catch (IOException e) {
      throw new IllegalStateException(e.getMessage(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  private static Result await(ProcessBuilder builder, Path log)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    Process child = builder.start();
    double peak = Double.NaN;
    while (!child.waitFor(POLL_MILLISECONDS, TimeUnit.MILLISECONDS)) {
      double latest = megabytes(child.pid(), "VmHWM");
      peak = Double.isNaN(latest) ? peak : latest;
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    String output = new String(Files.readAllBytes(log), UTF_8);
    if (child.exitValue() != 0) {
      throw new IllegalStateException("a child process failed:\n" + output);
    }
    return new Result(output, seconds, peak);
  }

  /** A figure from Linux's account of a process; NaN elsewhere, or once the process has ended. */
  static double megabytes(long pid, String field) {
    try {
      return Files.readAllLines(Path.of("/proc", Long.toString(pid), "status")).stream()
          .filter(line -> line.startsWith(field))
          .mapToDouble(line -> Double.parseDouble(line.replaceAll("\\D", "")) / 1024)
          .findFirst()
          .orElse(Double.NaN);
    } catch (IOException absent) {
      return Double.NaN;
    }
  }
}
