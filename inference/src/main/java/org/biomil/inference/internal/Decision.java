package org.biomil.inference.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.biomil.data.internal.labels.Labels;
import org.biomil.networks.internal.Added;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.statistics.LogSpace;

/**
 * Turns a network's class probabilities into calibrated ones and a class.
 *
 * <p>With two classes, or for each multi-label class, p' = sigmoid(slope * logit(p) + offset), and
 * the class is predicted if p' reaches the threshold. With more exclusive classes p' is
 * proportional to p^slope, and the class with the largest weight times p' is predicted.
 *
 * @param thresholds one for each multi-label class; empty if they share {@code threshold}
 * @param weights one for each of three or more exclusive classes; empty if all are 1
 */
public record Decision(
    double slope,
    double offset,
    double threshold,
    @Added("[]") List<Double> thresholds,
    @Added("[]") List<Double> weights) {
  /** Leaves probabilities as they are and predicts from one half. */
  public static final Decision PLAIN = new Decision(1, 0, 0.5);

  static final double TINY = 1e-30;

  /** A decision that treats all classes alike. */
  public Decision(double slope, double offset, double threshold) {
    this(slope, offset, threshold, List.of(), List.of());
  }

  /** Whether {@code target} has exactly two exclusive classes. */
  public static boolean isBinary(Target target) {
    return target instanceof Target.Classes c && !c.multiLabel() && c.names().size() == 2;
  }

  /** The log odds of two probabilities, finite even if one is 0. */
  public static double logit(double yes, double no) {
    return Math.log(Math.max(yes, TINY)) - Math.log(Math.max(no, TINY));
  }

  /** The logarithms of probabilities, finite even if one is 0. */
  public static double[] logs(double[] probabilities) {
    return Arrays.stream(probabilities).map(p -> logit(p, 1)).toArray();
  }

  /** The calibrated probabilities. */
  public double[] calibrate(Target.Classes classes, double[] raw) {
    if (slope == 1 && offset == 0) {
      return raw;
    }
    if (classes.multiLabel()) {
      return Arrays.stream(raw).map(this::calibrate).toArray();
    }
    if (isBinary(classes)) {
      double logit = slope * logit(raw[1], raw[0]) + offset;
      return new double[] {LogSpace.sigmoid(-logit), LogSpace.sigmoid(logit)};
    }
    return LogSpace.softmax(Arrays.stream(logs(raw)).map(log -> slope * log).toArray());
  }

  /** The calibrated probability of one class against the rest. */
  public double calibrate(double raw) {
    return LogSpace.sigmoid(slope * logit(raw, 1 - raw) + offset);
  }

  /**
   * The calibrated probability from which class {@code c}, taken against the rest, is called. With
   * weights it is where the class would draw level with the normal one.
   */
  public double threshold(int c) {
    if (!thresholds.isEmpty()) {
      return thresholds.get(c);
    }
    return weights.isEmpty() ? threshold : weight(0) / (weight(0) + weight(c));
  }

  /** Whether there is a threshold or weight for each class of {@code target}, or for none. */
  boolean suits(Target target) {
    int classes = target instanceof Target.Classes c ? c.names().size() : 0;
    return Stream.of(thresholds, weights).allMatch(own -> own.isEmpty() || own.size() == classes);
  }

  private double weight(int c) {
    return weights.isEmpty() ? 1 : weights.get(c);
  }

  /** The class for calibrated probabilities. */
  public String label(Target.Classes classes, double[] probabilities) {
    if (classes.multiLabel()) {
      String findings =
          IntStream.range(0, probabilities.length)
              .filter(c -> probabilities[c] >= threshold(c))
              .mapToObj(classes.names()::get)
              .collect(Collectors.joining("|"));
      return findings.isEmpty() ? Labels.NONE : findings;
    }
    if (isBinary(classes)) {
      return classes.names().get(probabilities[1] >= threshold ? 1 : 0);
    }
    int best = 0;
    for (int c = 1; c < probabilities.length; c++) {
      best = weight(c) * probabilities[c] > weight(best) * probabilities[best] ? c : best;
    }
    return classes.names().get(best);
  }
}
