package org.biomil.networks.internal;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.internal.labels.Labels;

/** What a model predicts. Outputs and metrics follow from this, never from the family. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
@JsonSubTypes({
  @JsonSubTypes.Type(value = Target.Classes.class, name = "classes"),
  @JsonSubTypes.Type(value = Target.Grades.class, name = "grades"),
  @JsonSubTypes.Type(value = Target.Beats.class, name = "beats")
})
public sealed interface Target {
  /**
   * Named classes.
   *
   * @param names with exclusive classes, the normal class and then the others; with multi-label
   *     classes, the findings alone
   * @param multiLabel whether a bag may have several, written {@code a|b}
   */
  record Classes(List<String> names, boolean multiLabel) implements Target {
    /** The classes of {@code data}; an empty {@code normalClass} is recognised by name. */
    public static Classes of(Dataset data, String normalClass) {
      return new Classes(Labels.classes(data, normalClass), Labels.isMultiLabel(data));
    }

    /** The classes but the normal one. */
    public List<String> findings() {
      return names.subList(multiLabel ? 0 : 1, names.size());
    }

    /** The index of the one class of {@code bag}. */
    public int indexOf(Bag bag) {
      return Labels.indexOf(bag, Labels.require(bag), names);
    }

    /** 1 for each class that {@code bag} has, 0 for the others. */
    public double[] indicators(Bag bag) {
      return Labels.indicators(bag, names, multiLabel);
    }
  }

  /**
   * A continuous value known through ordered grades.
   *
   * @param names the labels, in ascending order
   * @param values the number that each stands for
   */
  record Grades(List<String> names, List<Double> values) implements Target {
    private static final Pattern BETWEEN_WORDS = Pattern.compile("(?<=\\p{L})[-_ ]+(?=\\p{L})");

    /** A name without differences of case and word separators. */
    public static String key(String name) {
      return BETWEEN_WORDS.matcher(name.strip().toLowerCase(Locale.ROOT)).replaceAll(" ");
    }

    /**
     * The value of the label of {@code bag}: that of the grade it names, or the number it spells.
     */
    public double valueOf(Bag bag) {
      String label = Labels.require(bag);
      List<String> keys = names.stream().map(Grades::key).toList();
      int index = Labels.find(key(label), keys);
      if (index >= 0) {
        return values.get(index);
      }
      // On a scale such as 0, 1, 1+, 2 the numbers are names, and no other number has a meaning.
      boolean mixed =
          names.stream().map(name -> Labels.number(name).isPresent()).distinct().count() > 1;
      double number = Labels.number(label).orElse(Double.NaN);
      return Double.isFinite(number) && !mixed
          ? number
          : values.get(Labels.indexOf(bag, label, names));
    }

    /** The index of the grade nearest to {@code value}; the lower one in a tie. */
    public int nearest(double value) {
      int index = 0;
      while (index + 1 < values.size() && value > (values.get(index) + values.get(index + 1)) / 2) {
        index++;
      }
      return index;
    }
  }

  /** The time of every beat, learned from reference times; the estimate is the mean heart rate. */
  record Beats() implements Target {}
}
