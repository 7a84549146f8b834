package org.biomil.benchmarks.speed;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.biomil.benchmarks.MarkdownTable;

/** Times one case under each contender in turn, and prints a table. */
record Race(Bench bench) {
  /** The largest difference from biomil's outputs, as a share of their range, that is rounding. */
  static final double AGREEMENT = 2e-3;

  void run(String title, Case subject, boolean training, List<Contender> peers) {
    String mode = training ? "train" : "infer";
    MarkdownTable.header(
        title, "ms, median (quartiles)", "Times biomil's", "Peak MB", "Outputs differ by");
    List<Contender> all = Stream.concat(Stream.of(Contender.BIOMIL), peers.stream()).toList();
    Map<Contender, List<Processes.Result>> results = new EnumMap<>(Contender.class);
    for (int round = 0; round < bench.rounds(); round++) {
      for (Contender contender : all) {
        results
            .computeIfAbsent(contender, first -> new ArrayList<>())
            .add(bench.run(contender, subject, mode));
      }
    }
    List<Processes.Result> ours = Objects.requireNonNull(results.remove(Contender.BIOMIL));
    Timing timing = timing(ours, "seconds");
    Timing alone = timing(ours, "alone");
    row(Contender.BIOMIL.title, ours, timing, "");
    MarkdownTable.row(
        "biomil, one thread",
        alone.milliseconds(),
        MarkdownTable.number(alone.median() / timing.median(), 2),
        "",
        "");
    results.forEach((peer, theirs) -> row(peer.title, theirs, timing, agreement(subject, peer)));
  }

  /** The runs that all rounds printed under {@code key}. */
  static Timing timing(List<Processes.Result> rounds, String key) {
    return Timing.pooled(rounds.stream().map(round -> Timing.parse(round.value(key))).toList());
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

  private void row(String name, List<Processes.Result> rounds, Timing ours, String difference) {
    Timing timing = timing(rounds, "seconds");
    MarkdownTable.row(
        name,
        timing.milliseconds(),
        MarkdownTable.number(timing.median() / ours.median(), 1),
        MarkdownTable.number(
            rounds.stream().mapToDouble(Processes.Result::peakMegabytes).max().orElseThrow(), 0),
        difference);
  }
}
