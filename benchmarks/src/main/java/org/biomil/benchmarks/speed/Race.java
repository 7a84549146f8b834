package org.biomil.benchmarks.speed;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.biomil.benchmarks.Table;

/** Times one case under each contender in turn, and prints a table. */
record Race(Bench bench, double peak) {
  /** The largest difference from biomil's outputs, as a share of their range, that is rounding. */
  static final double AGREEMENT = 2e-3;

  void run(String title, Case subject, boolean training, List<Contender> peers) throws IOException {
    String mode = training ? "train" : "infer";
    double operations = Workload.operations(subject, training);
    Table.header(
        title,
        "ms, median (quartiles)",
        "Times biomil's",
        "Peak MB",
        "Share of FMA peak",
        "Outputs differ by");
    Processes.Result ours = bench.run(Contender.BIOMIL, subject, mode);
    Timing timing = Timing.parse(ours.value("seconds"));
    Timing alone = Timing.parse(ours.value("alone"));
    row(Contender.BIOMIL.title, ours, timing, operations, "");
    Table.row(
        "biomil, one thread",
        alone.milliseconds(),
        Table.number(alone.median() / timing.median(), 2),
        "",
        "",
        "");
    for (Contender peer : peers) {
      Processes.Result theirs = bench.run(peer, subject, mode);
      row(peer.title, theirs, timing, operations, agreement(subject, peer));
    }
  }

  /** How far a peer's outputs are from biomil's; fails if that is more than rounding. */
  static String agreement(Case subject, Contender peer) {
    double difference = subject.difference(Contender.BIOMIL.name(), peer.name());
    if (Double.isNaN(difference) || difference > AGREEMENT) {
      throw new IllegalStateException(
          peer.title
              + " does not compute what biomil does: outputs differ by "
              + difference
              + " of their range");
    }
    return String.format(Locale.ROOT, "%.0e", difference);
  }

  private void row(
      String name, Processes.Result result, Timing ours, double operations, String difference) {
    Timing timing = Timing.parse(result.value("seconds"));
    Table.row(
        name,
        timing.milliseconds(),
        Table.number(timing.median() / ours.median(), 1),
        Table.number(result.peakMegabytes(), 0),
        Table.number(100 * operations / timing.median() / peak, 1) + "%",
        difference);
  }
}
