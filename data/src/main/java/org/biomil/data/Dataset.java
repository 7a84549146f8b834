package org.biomil.data;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Bags in a fixed order. Immutable. */
public final class Dataset {
  private final String name;
  private final List<Bag> bags;

  private final List<Bag> whole;

  private Dataset(String name, List<Bag> bags, @Nullable List<Bag> whole) {
    if (bags.isEmpty()) {
      throw new BadInputException(name + ": holds no bags");
    }
    this.name = name;
    this.bags = List.copyOf(bags);
    this.whole = whole == null ? this.bags : whole;
  }

  /** A data set of at least one bag, which messages call {@code name}. */
  public static Dataset of(String name, List<Bag> bags) {
    return new Dataset(name, bags, null);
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

  /**
   * The bags at {@code indices}, from 0, in that order. {@link SubjectSplit} divides by subject.
   */
  public Dataset select(int... indices) {
    return new Dataset(name, Arrays.stream(indices).mapToObj(bags::get).toList(), whole);
  }

  /** The data set that this one was selected from, at any remove, or an equal of this one. */
  Dataset whole() {
    return of(name, whole);
  }
}
