package org.biomil.networks.bioenet;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.losses.RestoredDistribution;
import org.biomil.networks.internal.Target;

/**
 * The piecewise linear map between the labels' own units and positions, on which neighbouring
 * grades are one apart and the middle grade is 0. The network and its loss know only positions.
 */
final class GradeScale {
  private final Target.Grades grades;
  private final double[] values;

  GradeScale(Target target) {
    if (!(target instanceof Target.Grades stated)) {
      throw new BadInputException("expected grades as the target, found " + target);
    }
    grades = stated;
    values = stated.values().stream().mapToDouble(Double::doubleValue).toArray();
    if (values.length < 2
        || !IntStream.range(1, values.length).allMatch(k -> values[k] > values[k - 1])) {
      throw new BadInputException(
          "expected two or more grades in ascending order, found " + stated.names());
    }
  }

  int lowest() {
    return -(values.length / 2);
  }

  int highest() {
    return lowest() + values.length - 1;
  }

  /** The position of the label of {@code bag}. */
  double position(Bag bag) {
    double value = grades.valueOf(bag);
    int found = Arrays.binarySearch(values, value);
    int k = Math.max(0, Math.min(values.length - 2, found >= 0 ? found : -found - 2));
    return lowest() + k + (value - values[k]) / (values[k + 1] - values[k]);
  }

  /** How many of {@code positions}, which are whole numbers, belong to each grade. */
  List<Integer> counts(double[] positions) {
    return IntStream.rangeClosed(lowest(), highest())
        .mapToObj(grade -> (int) Arrays.stream(positions).filter(p -> p == grade).count())
        .toList();
  }

  /** The distribution of the true positions behind these whole ones. */
  RestoredDistribution restored(double[] positions) {
    return RestoredDistribution.of(
        lowest(), counts(positions).stream().mapToDouble(n -> n).toArray());
  }

  /** The nearest position that belongs to some grade. */
  double clamp(double position) {
    return Math.max(lowest() - 0.5, Math.min(highest() + 0.5, position));
  }

  /** The value at {@code position}, after {@link #clamp}. */
  double value(double position) {
    double index = clamp(position) - lowest();
    int k = Math.max(0, Math.min(values.length - 2, (int) index));
    return values[k] + (index - k) * (values[k + 1] - values[k]);
  }
}
