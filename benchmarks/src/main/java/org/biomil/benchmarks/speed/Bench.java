package org.biomil.benchmarks.speed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.data.simulate.EcgSimulator;
import org.biomil.data.simulate.SemgSimulator;

/**
 * What all rows share: a folder for their files, simulated data, and the ways to start a peer.
 *
 * @param seconds how long each contender is timed for in a round
 * @param rounds how often they take turns, so that a slow spell of a shared machine meets them all
 */
record Bench(Path folder, int threads, double seconds, int rounds, String python) {
  static final int ECG_SUBJECTS = 20;

  /** Makes glibc keep freed memory, as a JVM does; by default PyTorch loses much to page faults. */
  private static final List<String> KEEP_MEMORY =
      List.of(
          "env",
          "MALLOC_ARENA_MAX=1",
          "MALLOC_MMAP_MAX_=0",
          "MALLOC_TRIM_THRESHOLD_=" + (1L << 40));

  /** The manifest of 20 strips for each of so many simulated patients. */
  Path ecgManifest(int subjects) {
    Path directory = folder.resolve("ecg" + subjects);
    if (!Files.exists(directory)) {
      EcgSimulator.defaults().subjects(subjects).write(directory);
    }
    return directory.resolve("manifest.csv");
  }

  Dataset ecg() {
    return Datasets.read(ecgManifest(ECG_SUBJECTS));
  }

  Dataset semg() {
    Path directory = folder.resolve("semg");
    if (!Files.exists(directory)) {
      SemgSimulator.defaults().write(directory);
    }
    return Datasets.read(directory.resolve("train.csv"));
  }

  /** Runs a contender on a case. The mode is train or infer. */
  Processes.Result run(Contender contender, Case subject, String mode) throws IOException {
    List<String> start =
        switch (contender) {
          case PYTORCH -> Processes.command(KEEP_MEMORY, python, "benchmarks/python/torch_step.py");
          case LIBTORCH ->
              Processes.command(
                  KEEP_MEMORY,
                  Processes.java(
                          "-cp", libtorchClassPath(), "benchmarks/standalone/LibtorchStep.java")
                      .toArray());
          default ->
              Processes.java(
                  "-cp", System.getProperty("java.class.path"), Worker.class.getName(), contender);
        };
    int nativeThreads = contender == Contender.BIOMIL ? 1 : threads;
    return Processes.run(
        Processes.command(start, subject.folder(), mode, threads, seconds), nativeThreads);
  }

  /** The multiply-adds that {@link #threads} threads can do at best, in operations a second. */
  double peak() {
    return Double.parseDouble(
        Processes.run(Processes.java("benchmarks/standalone/FmaPeak.java", threads), 1)
            .value("peak"));
  }

  /** libtorch needs a newer JavaCPP than ND4J can run with, so it has a class path of its own. */
  private static String libtorchClassPath() throws IOException {
    Path paths = Path.of("benchmarks/target/libtorch.txt").toAbsolutePath();
    if (!Files.exists(paths)) {
      Processes.run(
          List.of(
              "mvn",
              "--batch-mode",
              "--quiet",
              "--file",
              "benchmarks/standalone/libtorch.xml",
              "dependency:build-classpath",
              "-Dmdep.outputFile=" + paths),
          1);
    }
    return Files.readString(paths).strip();
  }
}
