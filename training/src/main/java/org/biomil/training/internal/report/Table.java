package org.biomil.training.internal.report;

import static org.biomil.training.internal.report.Html.tag;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A table that shows its first rows and says how many it left out. */
final class Table {
  static final int MOST_ROWS = 100;

  private final List<String> styles = new ArrayList<>();
  private final List<Object> titles = new ArrayList<>();

  Table text(String title) {
    return column("", title);
  }

  Table number(String title) {
    return column(".number", title);
  }

  /** A column of {@link Range}s. */
  Table ranges(Axis axis) {
    return column(".drawn", Range.ruler(axis));
  }

  /** Lets a phone hide the latest column. */
  Table optional() {
    styles.set(styles.size() - 1, styles.get(styles.size() - 1) + ".optional");
    return this;
  }

  private Table column(String style, Object title) {
    styles.add(style);
    titles.add(title);
    return this;
  }

  /** One row for each of {@code items}. */
  <T> Html of(List<T> items, Function<T, List<?>> cells) {
    List<Html> rows =
        items.stream().limit(MOST_ROWS).map(item -> row("td", cells.apply(item))).toList();
    return Html.join(
        tag("div.scroll", tag("table", tag("thead", row("th", titles)), tag("tbody", rows))),
        rows.size() < items.size()
            ? tag(
                "p.detail",
                "The first " + rows.size() + " of " + Words.count(items.size(), "row") + ".")
            : Html.NONE);
  }

  /** Names beside their values. */
  static Html facts(Map<String, ?> facts) {
    return tag(
        "table.facts",
        tag(
            "tbody",
            facts.entrySet().stream()
                .limit(MOST_ROWS)
                .map(
                    fact ->
                        tag("tr", tag("td", Words.name(fact.getKey())), tag("td", fact.getValue())))
                .toList()));
  }

  private Html row(String cell, List<?> cells) {
    return tag(
        "tr",
        IntStream.range(0, cells.size())
            .mapToObj(c -> tag(cell + styles.get(c), cells.get(c)))
            .toList());
  }
}
