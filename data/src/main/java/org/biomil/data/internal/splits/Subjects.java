package org.biomil.data.internal.splits;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.biomil.data.Bag;

/**
 * The groups of bags that no split may divide. Bags are in one group if they name the same subject,
 * are cut from the same recording or a copy of it, or hold the same feature vectors.
 *
 * @param ofBag each bag's group, numbered from 0 in order of first appearance
 * @param count the number of groups
 */
public record Subjects(int[] ofBag, int count) {
  /** Groups {@code bags}. */
  public static Subjects of(List<Bag> bags) {
    int[] parent = IntStream.range(0, bags.size()).toArray();
    Map<String, Integer> firstWith = new HashMap<>();
    List<String> sources = Fingerprints.sources(bags);
    for (int i = 0; i < parent.length; i++) {
      Bag bag = bags.get(i);
      join(parent, i, firstWith, "source " + sources.get(i));
      if (bag.subject().isPresent()) {
        join(parent, i, firstWith, "subject " + canonical(bag.subject().get()));
      }
    }
    Map<Integer, Integer> numbers = new HashMap<>();
    int[] ofBag = new int[parent.length];
    Arrays.setAll(ofBag, i -> numbers.computeIfAbsent(root(parent, i), root -> numbers.size()));
    return new Subjects(ofBag, numbers.size());
  }

  /** A subject's name without the differences of case and spacing that typing introduces. */
  public static String canonical(String subject) {
    return subject.strip().toLowerCase(Locale.ROOT);
  }

  private static void join(int[] parent, int bag, Map<String, Integer> firstWith, String key) {
    Integer first = firstWith.putIfAbsent(key, bag);
    if (first != null) {
      parent[root(parent, bag)] = root(parent, first);
    }
  }

  private static int root(int[] parent, int bag) {
    int node = bag;
    while (parent[node] != node) {
      parent[node] = parent[parent[node]];
      node = parent[node];
    }
    return node;
  }
}
