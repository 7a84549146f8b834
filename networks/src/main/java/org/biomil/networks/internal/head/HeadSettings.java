package org.biomil.networks.internal.head;

import java.util.List;
import java.util.Locale;
import org.biomil.aggregation.AggregationLayer;
import org.biomil.aggregation.AggregationLayer.Recurrence;
import org.biomil.data.BadInputException;
import org.biomil.networks.internal.Setting;

/** How instances are classified and aggregated, nested in a family's settings. */
public record HeadSettings(
    @Setting(
            value = "max",
            doc =
                "the rule, such as max, top-k:k=3, noisy-or or attention; a+b gives each its own map")
        String aggregation,
    @Setting(
            name = "classifier-maps",
            value = "1",
            min = 1,
            max = 64,
            doc = "classifier maps per rule")
        int maps,
    @Setting(value = "mean", doc = "the rule that aggregates several classifier maps")
        String globalAggregation,
    @Setting(value = "none", doc = "recurrent regression from one instance to the next")
        Recurrence recurrence,
    @Setting(
            value = "false",
            doc = "use a softmax for two classes too, instead of one logistic output")
        boolean softmax,
    @Setting(
            value = "",
            doc = "classes that take precedence in a bag; all but the normal class if empty")
        List<String> prioritised) {

  /** The value of {@code aggregation} that stands for an {@link EventStateLayer}. */
  public static final String EVENT_STATE = "event-state";

  /** Refuses an unknown rule before any data is read. */
  public HeadSettings {
    prioritised = List.copyOf(prioritised);
    aggregation = aggregation.contains(":") ? aggregation : aggregation.toLowerCase(Locale.ROOT);
    if (!aggregation.equals(EVENT_STATE)) {
      AggregationLayer.builder(1).rule(aggregation).maps(maps, globalAggregation).build();
    } else if (!isPlain(maps, recurrence, softmax, prioritised)) {
      throw new BadInputException(
          "aggregation="
              + EVENT_STATE
              + " takes no classifier maps, recurrence, softmax or prioritised classes");
    }
  }

  /** Whether only the rule is set, so that {@link #EVENT_STATE} could take its place. */
  public boolean plain() {
    return isPlain(maps, recurrence, softmax, prioritised);
  }

  /** Whether the head is an {@link EventStateLayer}. */
  public boolean eventState() {
    return aggregation.equals(EVENT_STATE);
  }

  private static boolean isPlain(
      int maps, Recurrence recurrence, boolean softmax, List<String> prioritised) {
    return maps == 1 && recurrence == Recurrence.NONE && !softmax && prioritised.isEmpty();
  }
}
