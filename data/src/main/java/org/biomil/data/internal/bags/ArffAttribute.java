package org.biomil.data.internal.bags;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.table.NumberParser;
import org.biomil.data.internal.table.Table;

/**
 * A column of an ARFF file.
 *
 * @param values the position of each value of a nominal attribute
 * @param parts the columns of each instance in a relational attribute
 */
record ArffAttribute(
    String name, Kind kind, Map<String, Integer> values, List<ArffAttribute> parts) {
  private static final String MISSING = "?";
  private static final int MAX_ATTRIBUTES = 1_000_000;

  /** Strings and dates are both text. */
  enum Kind {
    NUMERIC,
    NOMINAL,
    TEXT,
    RELATIONAL
  }

  /** This column as one that gives no feature. */
  ArffAttribute asText() {
    return new ArffAttribute(name, Kind.TEXT, Map.of(), List.of());
  }

  /** Reads declarations up to {@code closing}: {@code @data}, or a relation's {@code @end}. */
  static List<ArffAttribute> declared(ArffText text, String closing) throws IOException {
    List<ArffAttribute> attributes = new ArrayList<>();
    while (true) {
      List<String> words = text.next();
      String keyword = words.isEmpty() ? "" : words.get(0).toLowerCase(Locale.ROOT);
      if (keyword.equals(closing)) {
        return attributes;
      }
      if (keyword.equals("@attribute") && words.size() > 2 && attributes.size() < MAX_ATTRIBUTES) {
        attributes.add(parse(words, text, closing.equals("@data")));
      } else if (!keyword.equals("@relation")) {
        throw new BadInputException(
            "expected @attribute NAME TYPE or %s, found %s"
                .formatted(closing, Table.show(String.join(" ", words))));
      }
    }
  }

  private static ArffAttribute parse(List<String> words, ArffText text, boolean outermost)
      throws IOException {
    String name = words.get(1);
    String type = words.get(2).toLowerCase(Locale.ROOT);
    if (type.equals("relational") && outermost) {
      return new ArffAttribute(name, Kind.RELATIONAL, Map.of(), declared(text, "@end"));
    }
    if (type.equals("{") && words.size() > 4 && words.get(words.size() - 1).equals("}")) {
      Map<String, Integer> values = new LinkedHashMap<>();
      words.subList(3, words.size() - 1).forEach(value -> values.putIfAbsent(value, values.size()));
      return new ArffAttribute(name, Kind.NOMINAL, values, List.of());
    }
    return switch (type) {
      case "numeric", "real", "integer" ->
          new ArffAttribute(name, Kind.NUMERIC, Map.of(), List.of());
      case "string", "date" -> new ArffAttribute(name, Kind.TEXT, Map.of(), List.of());
      default ->
          throw new BadInputException(
              "attribute %s: expected numeric, string, date or {values}, found %s"
                  .formatted(Table.show(name), Table.show(type)));
    };
  }

  /** One cell for each attribute, from a dense line or a sparse one such as {@code {3 1.5}}. */
  static List<String> cells(List<ArffAttribute> attributes, List<String> words) {
    int count = words.size();
    if (!words.get(0).equals("{") || !words.get(count - 1).equals("}") || count % 2 != 0) {
      if (count != attributes.size()) {
        throw new BadInputException("expected " + attributes.size() + " values, found " + count);
      }
      return words;
    }
    List<String> cells = new ArrayList<>(attributes.stream().map(ArffAttribute::zero).toList());
    for (int i = 1; i < count - 1; i += 2) {
      double index = NumberParser.POINT.parse(words.get(i));
      if (index != (int) index || index < 0 || index >= cells.size()) {
        throw new BadInputException(
            "expected an index below " + cells.size() + ", found " + Table.show(words.get(i)));
      }
      cells.set((int) index, words.get(i + 1));
    }
    return cells;
  }

  /** The features that this attribute gives: a nominal one has an indicator for each value. */
  List<String> featureNames() {
    return kind == Kind.NUMERIC
        ? List.of(name)
        : values.keySet().stream().map(value -> name + "=" + value).toList();
  }

  /** Writes this attribute's features from {@code at} on, and returns the place after them. */
  int encode(String cell, double[] features, int at) {
    if (kind == Kind.NUMERIC) {
      features[at] = NumberParser.POINT.parse(cell);
      if (Double.isNaN(features[at]) && !NumberParser.isMissing(cell)) {
        throw unexpected("a number", cell);
      }
      return at + 1;
    }
    if (checked(cell).isEmpty()) {
      IntStream.range(at, at + values.size()).forEach(i -> features[i] = Double.NaN);
    } else if (values.containsKey(cell)) {
      features[at + values.get(cell)] = 1;
    }
    return at + values.size();
  }

  /** The text of a cell, which must be a declared value; empty if it is missing. */
  String checked(String cell) {
    if (cell.equals(MISSING)) {
      return "";
    }
    if (kind == Kind.NOMINAL && !values.containsKey(cell)) {
      throw unexpected("one of its declared values", cell);
    }
    return cell;
  }

  private String zero() {
    return kind == Kind.NUMERIC ? "0" : values.keySet().stream().findFirst().orElse(MISSING);
  }

  private BadInputException unexpected(String expected, String cell) {
    return new BadInputException(
        "attribute " + Table.show(name) + ": expected " + expected + ", found " + Table.show(cell));
  }
}
