package org.biomil.inference.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Features;
import org.biomil.data.internal.messages.Warnings;

/**
 * Features by name, or by position where either side has no names.
 *
 * @param names empty if the training data named none
 */
public record FeatureInputs(List<String> names, int width) implements Inputs {
  @Override
  public List<Bag> select(List<Bag> bags) {
    Map<List<String>, int[]> columns = new HashMap<>();
    List<Bag> selected = new ArrayList<>();
    for (Bag bag : bags) {
      Features given = bag.features();
      if (!names.isEmpty() && !given.names().isEmpty() && !names.equals(given.names())) {
        int[] order = columns.computeIfAbsent(given.names(), this::columns);
        selected.add(bag.withContent(new Features(names, reorder(given.rows(), order))));
        continue;
      }
      if (given.width() != width) {
        throw new BadInputException(
            "bag " + bag.id() + ": expected " + width + " features, found " + given.width());
      }
      if (!names.isEmpty() && given.names().isEmpty()) {
        Warnings.warn("the data does not name its features; taking them in the training order");
      }
      selected.add(bag);
    }
    return selected;
  }

  private int[] columns(List<String> given) {
    List<String> keys = given.stream().map(FeatureInputs::key).toList();
    int[] order = new int[names.size()];
    for (int i = 0; i < order.length; i++) {
      String name = names.get(i);
      order[i] = given.contains(name) ? given.indexOf(name) : keys.indexOf(key(name));
    }
    List<String> missing =
        IntStream.range(0, order.length).filter(i -> order[i] < 0).mapToObj(names::get).toList();
    if (!missing.isEmpty()) {
      throw new BadInputException(
          "the data lacks "
              + missing.size()
              + " of the model's features: "
              + sample(missing)
              + "; it has "
              + sample(given));
    }
    return order;
  }

  private static String sample(List<String> names) {
    return String.join(", ", names.stream().limit(10).toList())
        + (names.size() > 10 ? ", ..." : "");
  }

  private static String key(String name) {
    return name.strip().toLowerCase(Locale.ROOT).replaceAll("[\\s_-]+", " ");
  }

  private static double[][] reorder(double[][] rows, int[] order) {
    return Arrays.stream(rows)
        .map(row -> Arrays.stream(order).mapToDouble(column -> row[column]).toArray())
        .toArray(double[][]::new);
  }
}
