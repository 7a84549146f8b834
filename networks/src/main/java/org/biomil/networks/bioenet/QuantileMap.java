package org.biomil.networks.bioenet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.losses.RestoredDistribution;

/**
 * A rising, piecewise linear map that gives the network's outputs on the training bags the restored
 * distribution. By Theorem 1 of the paper, estimates in the right order and with the right
 * distribution are the true values. The losses teach the order well but the distribution only
 * roughly, and this map finishes it without changing the order. Beyond its ends it is constant.
 *
 * @param outputs the knots, in strictly ascending order
 * @param positions what each knot is mapped to
 */
record QuantileMap(List<Double> outputs, List<Double> positions) {
  private static final int PIECES_PER_GRADE = 4;

  /** Outputs that lie closer together than this allows differ by noise alone. */
  private static final double STEEPEST = 8;

  /** Below this share of bags ranked into their own grade, stretching would magnify noise. */
  private static final double LEAST_ORDERED = 0.8;

  QuantileMap {
    List<Double> knots = List.copyOf(outputs);
    boolean ascending =
        IntStream.range(1, knots.size()).allMatch(k -> knots.get(k) > knots.get(k - 1));
    if (knots.size() < 2 || positions.size() != knots.size() || !ascending) {
      throw new BadInputException("expected two or more ascending knots, each with a position");
    }
  }

  /** The map that changes nothing inside the scale. */
  static QuantileMap identity(GradeScale scale) {
    List<Double> ends = List.of(scale.lowest() - 0.5, scale.highest() + 0.5);
    return new QuantileMap(ends, ends);
  }

  /**
   * The map for training bags with these outputs and grades; the identity if they are ill ordered.
   */
  static QuantileMap fit(double[] outputs, double[] labels, GradeScale scale) {
    double[] sorted = Arrays.stream(outputs).sorted().toArray();
    RestoredDistribution restored = scale.restored(labels);
    List<Double> knots = new ArrayList<>();
    List<Double> positions = new ArrayList<>();
    int below = 0;
    for (int count : scale.counts(labels)) {
      for (int piece = 0; count > 0 && piece <= PIECES_PER_GRADE; piece++) {
        int rank = below + (count - 1) * piece / PIECES_PER_GRADE;
        double position = restored.quantile((rank + 0.5) / sorted.length);
        int last = knots.size() - 1;
        if (last < 0
            || STEEPEST * (sorted[rank] - knots.get(last)) > position - positions.get(last)) {
          knots.add(sorted[rank]);
          positions.add(position);
        }
      }
      below += count;
    }
    if (knots.size() < 2) {
      return identity(scale);
    }
    // One more knot at each end carries a slope of one past the end of the scale.
    double reach = scale.highest() - scale.lowest() + 1;
    for (List<Double> axis : List.of(knots, positions)) {
      axis.add(0, axis.get(0) - reach);
      axis.add(axis.get(axis.size() - 1) + reach);
    }
    QuantileMap map = new QuantileMap(List.copyOf(knots), List.copyOf(positions));
    long ordered =
        IntStream.range(0, labels.length)
            .filter(i -> Math.abs(map.apply(outputs[i]) - labels[i]) <= 0.5)
            .count();
    return ordered >= LEAST_ORDERED * labels.length ? map : identity(scale);
  }

  double apply(double output) {
    double position = positions.get(0);
    for (int k = 0; k + 1 < outputs.size(); k++) {
      position +=
          slope(k)
              * (Math.max(outputs.get(k), Math.min(outputs.get(k + 1), output)) - outputs.get(k));
    }
    return position;
  }

  /** The slope between knot {@code k} and the next. */
  double slope(int k) {
    return (positions.get(k + 1) - positions.get(k)) / (outputs.get(k + 1) - outputs.get(k));
  }
}
