package org.biomil.networks.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.ServiceLoader;
import org.biomil.data.internal.messages.Suggestions;

/** The registered model families. */
public final class Families {
  private static final List<Family<?>> ALL = load();

  private Families() {}

  /** Every family, sorted by name. */
  public static List<Family<?>> all() {
    return ALL;
  }

  /** The family called {@code name}. */
  public static Family<?> named(String name) {
    for (Family<?> family : ALL) {
      if (family.name().equals(name)) {
        return family;
      }
    }
    throw Suggestions.unknown("model", name, ALL.stream().map(family -> family.name()).toList());
  }

  private static List<Family<?>> load() {
    List<Family<?>> found = new ArrayList<>();
    for (Family<?> family : ServiceLoader.load(Family.class, Family.class.getClassLoader())) {
      found.add(family);
    }
    found.sort(Comparator.comparing(family -> family.name()));
    return List.copyOf(found);
  }
}
