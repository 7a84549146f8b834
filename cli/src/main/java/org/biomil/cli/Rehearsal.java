package org.biomil.cli;

import java.io.PrintWriter;
import java.util.List;

/**
 * Small runs of the usual commands in one process and in the working folder, from which {@code
 * share-classes} learns what they load.
 */
final class Rehearsal {
  /** The system property that makes {@link Main} rehearse. */
  static final String PROPERTY = "biomil.rehearse";

  private static final List<String> COMMANDS =
      List.of(
          "evaluate --help",
          "simulate ecg --subjects 8 --seconds 100 --out ecg",
          "train --model lpanet --data ecg/manifest.csv --set epochs=3 --out model",
          "predict model ecg/ecg001.hea --out bags.csv --events events.csv --episodes episodes.csv",
          "simulate semg --subjects 8 --strips 3 --out semg",
          "train --model bioenet --data semg/train.csv --set epochs=2 --out model",
          "simulate mupt --muscles 24 --out mupt",
          "compare --model mil --data mupt/bags.csv --folds 2 --json");

  private Rehearsal() {}

  /** The exit code of the first command that fails, or 0. */
  static int run(PrintWriter log) {
    for (String command : COMMANDS) {
      int exit = Main.run(log, log, command.split(" ", -1));
      if (exit != 0) {
        return exit;
      }
    }
    return 0;
  }
}
