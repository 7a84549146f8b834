package org.biomil.inference.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.biomil.data.Episode;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.statistics.LogSpace;

/**
 * Finds the episodes of one class in one usable stretch: smooths the instances' scores, calibrates
 * them as a bag's are, follows the leading class with hysteresis, closes short gaps and drops short
 * episodes. It knows nothing of the windows in which a network read the signal.
 */
final class EpisodeFinder {
  /**
   * Times are in lengths of a training bag, leads in log odds beyond the model's threshold.
   *
   * @param smoothing the width of the moving average
   * @param onset the lead by which a finding takes over
   * @param offset the lead by which the normal class takes over
   * @param gap shorter interruptions are closed
   * @param shortest shorter episodes are dropped
   */
  private record Rule(double smoothing, double onset, double offset, double gap, double shortest) {}

  /** No one instance counts for greater log odds than these. */
  private static final double SUREST = 30;

  private static final Rule STATE = new Rule(1, 0.5, 0.5, 0.33, 0.33);
  private static final Rule EVENTS = new Rule(0, 0, 1, 0.1, 0);

  /** Instances {@code from} up to {@code to}, in which one class leads. */
  private record Run(int leader, int from, int to) {}

  private final Target.Classes classes;
  private final Decision decision;
  private final SignalContext context;
  private final int finding;
  private final boolean state;
  private final Rule rule;
  private final double bagSeconds;

  /** For the class at index {@code finding}. */
  EpisodeFinder(Target.Classes classes, Decision decision, SignalContext context, int finding) {
    this.classes = classes;
    this.decision = decision;
    this.context = context;
    this.finding = finding;
    state = context.state(classes.names().get(finding));
    rule = state ? STATE : EVENTS;
    bagSeconds = context.bagSeconds();
  }

  List<Episode> find(InstanceTrack track) {
    double[][] probabilities = probabilities(track);
    double shortest = Math.min(rule.shortest * bagSeconds, track.span().duration() / 2);
    int own = classes.multiLabel() ? 1 : finding;
    List<Episode> episodes = new ArrayList<>();
    for (Run run : closeGaps(runs(probabilities), track, own)) {
      double start = track.start(run.from, state);
      double end = track.end(run.to - 1, state);
      if (run.leader == own && end > start && end - start >= shortest) {
        var scores =
            IntStream.range(run.from, run.to)
                .mapToDouble(i -> probabilities[i][own])
                .summaryStatistics();
        String name = classes.names().get(finding);
        episodes.add(new Episode(start, end, name, state ? scores.getAverage() : scores.getMax()));
      }
    }
    return episodes;
  }

  /**
   * For each instance, those of the rival classes, of which the first is the normal one. Their log
   * odds are pooled as a bag's are, so a few events may outweigh a state all around them.
   */
  private double[][] probabilities(InstanceTrack track) {
    double width = rule.smoothing * bagSeconds;
    if (classes.multiLabel()) {
      return Arrays.stream(
              track.pooled(row -> logOdds(row[finding], 1 - row[finding]), width, true))
          .map(logOdds -> decision.calibrate(LogSpace.sigmoid(logOdds)))
          .mapToObj(p -> new double[] {1 - p, p})
          .toArray(double[][]::new);
    }
    double[][] columns = new double[classes.names().size()][];
    Arrays.setAll(
        columns,
        c ->
            track.pooled(
                row -> logOdds(row[c], row[0]), width, context.state(classes.names().get(c))));
    double[][] rows = new double[track.size()][columns.length];
    for (int i = 0; i < rows.length; i++) {
      for (int c = 0; c < columns.length; c++) {
        rows[i][c] = Math.exp(columns[c][i]);
      }
      rows[i] = decision.calibrate(classes, MathArrays.normalizeArray(rows[i], 1));
    }
    return rows;
  }

  private static double logOdds(double yes, double no) {
    return Math.max(-SUREST, Math.min(SUREST, Decision.logit(yes, no)));
  }

  /** A class takes over once its lead is clear, and does so from where it drew ahead. */
  private List<Run> runs(double[][] probabilities) {
    double[] handicaps = handicaps();
    List<Run> runs = new ArrayList<>();
    int leader = -1;
    int from = 0;
    for (int i = 0; i < probabilities.length; i++) {
      int best = 0;
      for (int c = 1; c < handicaps.length; c++) {
        best = lead(probabilities[i], c, best, handicaps) >= 0 ? c : best;
      }
      if (leader < 0) {
        leader = best;
      }
      double needed = best == 0 ? rule.offset : rule.onset;
      if (best != leader && lead(probabilities[i], best, leader, handicaps) >= needed) {
        int turn = i;
        while (turn > from + 1 && lead(probabilities[turn - 1], best, leader, handicaps) > 0) {
          turn--;
        }
        runs.add(new Run(leader, from, turn));
        leader = best;
        from = turn;
      }
    }
    int end = probabilities.length;
    while (!state && end > from + 1 && lead(probabilities[end - 1], leader, 0, handicaps) < 0) {
      end--;
    }
    runs.add(new Run(leader, from, end));
    return runs;
  }

  /** The log odds against the normal class from which each rival is called. */
  private double[] handicaps() {
    double[] handicaps = new double[classes.multiLabel() ? 2 : classes.names().size()];
    boolean even = handicaps.length > 2 && decision.weights().isEmpty();
    for (int c = 1; c < handicaps.length && !even; c++) {
      double threshold = decision.threshold(classes.multiLabel() ? finding : c);
      handicaps[c] = Decision.logit(threshold, 1 - threshold);
    }
    return handicaps;
  }

  private static double lead(double[] probabilities, int c, int other, double[] handicaps) {
    return Decision.logit(probabilities[c], probabilities[other]) - handicaps[c] + handicaps[other];
  }

  /** Earlier gaps are closed first, so exclusive states never claim the same time. */
  private List<Run> closeGaps(List<Run> runs, InstanceTrack track, int own) {
    List<Run> closed = new ArrayList<>();
    for (Run run : runs) {
      int last = closed.size() - 1;
      boolean counts = state ? run.leader > 0 : run.leader == own;
      int before = last;
      while (counts && before >= 0 && closed.get(before).leader != run.leader) {
        before = isShortGap(closed.get(before), run, track) ? before - 1 : -1;
      }
      if (counts && before >= 0 && isShortGap(closed.get(before), run, track)) {
        Run joined = new Run(run.leader, closed.get(before).from, run.to);
        closed.subList(before, last + 1).clear();
        closed.add(joined);
      } else {
        closed.add(run);
      }
    }
    return closed;
  }

  private boolean isShortGap(Run before, Run after, InstanceTrack track) {
    return track.start(after.from, state) - track.end(before.to - 1, state) < rule.gap * bagSeconds;
  }
}
