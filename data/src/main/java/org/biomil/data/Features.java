package org.biomil.data;

import java.util.List;

/**
 * A bag's instances as feature vectors. The arrays are not copied.
 *
 * @param names one per column; empty if the source does not name its features
 * @param rows {@code [instance][feature]}; NaN marks a missing value
 */
public record Features(List<String> names, double[][] rows) implements Bag.Content {
  /** Checks that there is at least one row and that all have one width. */
  public Features {
    names = List.copyOf(names);
    if (rows.length == 0) {
      throw new BadInputException("expected at least one instance in a bag, found none");
    }
    int width = names.isEmpty() ? rows[0].length : names.size();
    for (double[] row : rows) {
      if (row.length != width) {
        throw new BadInputException(
            "expected " + width + " features in every instance, found " + row.length);
      }
    }
  }

  /** The number of features. */
  public int width() {
    return rows[0].length;
  }
}
