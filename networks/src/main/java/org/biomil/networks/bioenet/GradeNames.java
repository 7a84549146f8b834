package org.biomil.networks.bioenet;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.internal.labels.Labels;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.networks.internal.Target;

/** Works out the grades that a data set's labels stand for. */
final class GradeNames {
  private static final int MAX_GRADES = 32;
  private static final int STEPS_FOR_FINE_LABELS = 4;
  private static final int SHOWN = 10;

  /** Shorter scales come first, so that the tightest one that holds every label is taken. */
  private static final List<List<String>> SCALES =
      Stream.of(
              "mild,moderate,severe",
              "low,medium,high",
              "low,moderate,high",
              "low,normal,high",
              "low,mid,high",
              "slow,medium,fast",
              "normal,mild,moderate,severe",
              "none,mild,moderate,severe",
              "absent,mild,moderate,severe",
              "healthy,mild,moderate,severe",
              "minimal,mild,moderate,severe",
              "none,low,medium,high",
              "poor,fair,good,excellent",
              "normal,slight,mild,moderate,severe",
              "none,slight,mild,moderate,severe",
              "none,minimal,mild,moderate,severe",
              "none,mild,moderate,severe,very severe",
              "normal,mild,moderate,severe,very severe",
              "very low,low,medium,high,very high",
              "very low,low,normal,high,very high",
              "very low,low,moderate,high,very high",
              "i,ii,iii,iv,v,vi")
          .map(scale -> List.of(scale.split(",")))
          .toList();

  private GradeNames() {}

  /** The grades of {@code data}: those {@code stated}, or if there are none, what it suggests. */
  static Target.Grades of(Dataset data, List<String> stated) {
    List<String> labels = data.bags().stream().map(Labels::require).distinct().toList();
    Target.Grades grades;
    if (!stated.isEmpty()) {
      grades = stated(stated);
      for (Bag bag : data.bags()) {
        if (!grades.values().contains(grades.valueOf(bag))) {
          throw new BadInputException(
              data.name()
                  + ": bag "
                  + bag.id()
                  + ": expected one of the grades "
                  + stated
                  + ", found '"
                  + Labels.require(bag)
                  + "'");
        }
      }
    } else {
      grades = areNumbers(labels) ? numbered(data, labels) : named(data, labels);
    }
    if (data.bags().stream().map(grades::valueOf).distinct().count() < 2) {
      throw new BadInputException(
          data.name() + ": expected at least two grades, found only one class: " + labels.get(0));
    }
    return grades;
  }

  private static Target.Grades stated(List<String> names) {
    Target.Grades grades =
        areNumbers(names)
            ? new Target.Grades(names, names.stream().map(GradeNames::number).toList())
            : ranked(names);
    boolean ascending =
        grades.values().stream().sorted().distinct().toList().equals(grades.values());
    boolean distinct = names.stream().map(Target.Grades::key).distinct().count() == names.size();
    if (!ascending || !distinct || names.size() > MAX_GRADES) {
      throw new BadInputException(
          "setting grades: expected up to "
              + MAX_GRADES
              + " different grades in ascending order, found "
              + names);
    }
    return grades;
  }

  private static Target.Grades numbered(Dataset data, List<String> labels) {
    double[] values = labels.stream().mapToDouble(GradeNames::number).sorted().distinct().toArray();
    double range = values[values.length - 1] - values[0];
    double gap =
        IntStream.range(1, values.length)
            .mapToDouble(k -> values[k] - values[k - 1])
            .min()
            .orElse(1);
    List<Double> grades = Arrays.stream(values).boxed().toList();
    if (values.length > MAX_GRADES) {
      grades =
          IntStream.rangeClosed(0, STEPS_FOR_FINE_LABELS)
              .mapToObj(k -> rounded(values[0] + k * range / STEPS_FOR_FINE_LABELS))
              .toList();
    } else if (lacksFewSteps(values, gap)) {
      List<Double> missing =
          IntStream.range(0, (int) Math.round(range / gap))
              .mapToObj(k -> rounded(values[0] + k * gap))
              .filter(step -> Arrays.stream(values).allMatch(v -> Math.abs(v - step) > gap / 2))
              .toList();
      grades = Stream.concat(grades.stream(), missing.stream()).sorted().toList();
      Warnings.warn(
          data.name()
              + ": no bag has the grade "
              + String.join(" or ", spelled(missing))
              + ", which is taken as missing; if the scale is uneven, list it with --set grades=...");
    }
    return new Target.Grades(spelled(grades), grades);
  }

  /** Whether the values are evenly spaced but for gaps, fewer than half as many as the values. */
  private static boolean lacksFewSteps(double[] values, double gap) {
    double[] steps = Arrays.stream(values).map(v -> (v - values[0]) / gap).toArray();
    double missing = Math.rint(steps[steps.length - 1]) + 1 - values.length;
    return missing > 0
        && 2 * missing < values.length
        && Arrays.stream(steps).allMatch(step -> Math.abs(step - Math.rint(step)) < 1e-6);
  }

  private static Target.Grades named(Dataset data, List<String> labels) {
    List<String> keys = labels.stream().map(Target.Grades::key).toList();
    for (List<String> scale : SCALES) {
      if (scale.containsAll(keys)) {
        int last = keys.stream().mapToInt(scale::indexOf).max().orElseThrow();
        return ranked(
            scale.subList(0, last + 1).stream()
                .map(key -> keys.contains(key) ? labels.get(keys.indexOf(key)) : key)
                .toList());
      }
    }
    List<String> shown =
        labels.stream()
            .sorted(
                Comparator.comparing((String label) -> Labels.number(label).isPresent())
                    .thenComparing(label -> label.toLowerCase(Locale.ROOT)))
            .limit(SHOWN)
            .toList();
    throw new BadInputException(
        data.name()
            + ": expected numbers or a known scale as labels, found "
            + shown
            + "; give their order, lowest first, with --set grades=A,B,C");
  }

  private static Target.Grades ranked(List<String> names) {
    return new Target.Grades(
        names, IntStream.rangeClosed(1, names.size()).asDoubleStream().boxed().toList());
  }

  private static boolean areNumbers(List<String> labels) {
    return labels.stream().allMatch(label -> Double.isFinite(number(label)));
  }

  private static double number(String label) {
    // Adding zero turns -0 into 0.
    return Labels.number(label).orElse(Double.NaN) + 0.0;
  }

  private static double rounded(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(12)).doubleValue();
  }

  private static List<String> spelled(List<Double> values) {
    return values.stream()
        .map(v -> BigDecimal.valueOf(v).stripTrailingZeros().toPlainString())
        .toList();
  }
}
