package org.biomil.networks.internal;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.internal.Labels;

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

    /** The index of the one class of {@code bag}. */
    public int indexOf(Bag bag) {
      return Labels.indexOf(bag, Labels.require(bag), names);
    }

    /** 1 for each class that {@code bag} has, 0 for the others. */
    public double[] indicators(Bag bag) {
      double[] indicators = new double[names.size()];
      for (String label : multiLabel ? Labels.findings(bag) : List.of(Labels.require(bag))) {
        indicators[Labels.indexOf(bag, label, names)] = 1;
      }
      return indicators;
    }
  }

  /**
   * A continuous value known through ordered grades.
   *
   * @param names the labels, in ascending order
   * @param values the number that each stands for
   */
  record Grades(List<String> names, List<Double> values) implements Target {
    /** The value of the label of {@code bag}, which may be any number if the grades are numbers. */
    public double valueOf(Bag bag) {
      String label = Labels.require(bag);
      return names.contains(label)
          ? values.get(names.indexOf(label))
          : Labels.number(label).orElseGet(() -> values.get(Labels.indexOf(bag, label, names)));
    }
  }

  /** The time of every beat, learned from reference times; the estimate is the mean heart rate. */
  record Beats() implements Target {}
}
