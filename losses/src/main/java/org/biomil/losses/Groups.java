package org.biomil.losses;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Divides a batch by label. */
final class Groups {
  private Groups() {}

  /** The indices of the examples of each grade that is present. */
  static List<int[]> byGrade(double[] labels) {
    Map<Long, List<Integer>> groups = new TreeMap<>();
    for (int i = 0; i < labels.length; i++) {
      groups.computeIfAbsent(Math.round(labels[i]), grade -> new ArrayList<>()).add(i);
    }
    return groups.values().stream()
        .map(group -> group.stream().mapToInt(i -> i).toArray())
        .toList();
  }
}
