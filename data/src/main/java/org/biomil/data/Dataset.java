package org.biomil.data;

import java.util.Arrays;
import java.util.List;

/** Bags in a fixed order. Immutable. */
public final class Dataset {
  private final String name;
  private final List<Bag> bags;

  private Dataset(String name, List<Bag> bags) {
    if (bags.isEmpty()) {
      throw new BadInputException(name + ": holds no bags");
    }
    this.name = name;
    this.bags = List.copyOf(bags);
  }

  /** A data set of {@code bags}, which messages call {@code name}. */
  public static Dataset of(String name, List<Bag> bags) {
    return new Dataset(name, bags);
  }

  /** What messages call this data set: the path of its file, if it has one. */
  public String name() {
    return name;
  }

  /** The bags in input order. */
  public List<Bag> bags() {
    return bags;
  }

  /** The number of bags. */
  public int size() {
    return bags.size();
  }

  /** The bags at {@code indices}, in that order. */
  public Dataset select(int... indices) {
    return new Dataset(name, Arrays.stream(indices).mapToObj(bags::get).toList());
  }
}
