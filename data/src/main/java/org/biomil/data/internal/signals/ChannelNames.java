package org.biomil.data.internal.signals;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Gives every channel a name by which it can be chosen. */
public final class ChannelNames {
  private ChannelNames() {}

  /** The name of the unnamed channel at {@code index}, counted from 0. */
  public static String unnamed(int index) {
    return "ch" + (index + 1);
  }

  /** Names blank channels by position, and numbers repeats: {@code ECG, ECG_2}. */
  public static List<String> distinct(List<String> stated) {
    Set<String> taken = new HashSet<>();
    Map<String, Integer> repeats = new HashMap<>();
    List<String> names = new ArrayList<>();
    for (String given : stated) {
      String base = given.isBlank() ? unnamed(names.size()) : given.strip();
      String name = base;
      while (!taken.add(name)) {
        name = base + "_" + (repeats.merge(base, 1, Integer::sum) + 1);
      }
      names.add(name);
    }
    return List.copyOf(names);
  }
}
