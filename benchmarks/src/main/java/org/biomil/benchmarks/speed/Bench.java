package org.biomil.benchmarks.speed;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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

  /** The training strips of simulated sEMG, or a {@code share} of each subject's. */
  Path semgManifest(double share) {
    Path directory = folder.resolve("semg" + share);
    if (!Files.exists(directory)) {
      SemgSimulator all = SemgSimulator.defaults();
      (share < 1 ? all.strips((int) Math.max(3, 20 * share)) : all).write(directory);
    }
    return directory.resolve("train.csv");
  }

  /** The command that runs a script in PyTorch. */
  List<String> pytorch(String script, Object... arguments) {
    return Processes.command(Processes.command(KEEP_MEMORY, python, "-B", script), arguments);
  }

  /** Runs a contender on a case. The mode is train or infer. */
  Processes.Result run(Contender contender, Case subject, String mode) {
    String classPath = System.getProperty("java.class.path");
    List<String> start =
        contender == Contender.PYTORCH
            ? pytorch("benchmarks/python/torch_step.py")
            : Processes.java("-cp", classPath, Worker.class.getName(), contender);
    int nativeThreads = contender == Contender.BIOMIL ? 1 : threads;
    return Processes.run(
        Processes.command(start, subject.folder(), mode, threads, seconds), nativeThreads);
  }
}
