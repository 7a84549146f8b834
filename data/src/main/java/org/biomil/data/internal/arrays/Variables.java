package org.biomil.data.internal.arrays;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.biomil.data.internal.signals.Series;
import org.biomil.data.internal.table.TableHeader;

/**
 * The numbers and texts of a MAT, NumPy or HDF5 file.
 *
 * <p>Each has a scope: the path, ending in a slash, of the group or array that it belongs to. Files
 * without groups have the one scope {@link #TOP}.
 */
public record Variables(List<Array> arrays, List<Text> texts) {
  /** The scope that holds all others. */
  public static final String TOP = "/";

  /**
   * An array of real numbers, or one number.
   *
   * @param content reads or unpacks it when it is needed
   */
  public record Array(
      String scope, String name, List<Long> sizes, boolean columnMajor, Supplier<Series> content) {
    /** The number of elements; not exact where it is absurd. */
    public long count() {
      return (long) sizes.stream().mapToDouble(size -> (double) size).reduce(1, (a, b) -> a * b);
    }

    long length() {
      return sizes.stream().max(Long::compare).orElse(1L);
    }

    /** The scope of its own attributes. */
    String inside() {
      return scope + name + "/";
    }

    double first() {
      return content.get().head(1)[0];
    }
  }

  /** One text; the texts of a list share a name. */
  public record Text(String scope, String name, String value) {}

  /**
   * The arrays with a {@code wanted} name in the nearest scope around {@code scope} that has any.
   */
  List<Array> arraysAround(String scope, Predicate<Array> wanted) {
    return nearest(
        arrays.stream().filter(a -> scope.startsWith(a.scope()) && wanted.test(a)).toList(),
        Array::scope);
  }

  /** The texts under one of {@code keys} in the nearest scope around {@code scope} that has any. */
  List<String> textsAround(String scope, Set<String> keys) {
    List<Text> found =
        texts.stream()
            .filter(t -> scope.startsWith(t.scope()) && keys.contains(TableHeader.key(t.name())))
            .toList();
    return nearest(found, Text::scope).stream().map(Text::value).toList();
  }

  private static <T> List<T> nearest(List<T> found, Function<T, String> scope) {
    int depth = found.stream().map(scope).mapToInt(String::length).max().orElse(0);
    return found.stream().filter(item -> scope.apply(item).length() == depth).toList();
  }
}
