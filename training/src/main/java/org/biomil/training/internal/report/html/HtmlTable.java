package org.biomil.training.internal.report.html;

import static org.biomil.training.internal.report.html.Html.tag;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.biomil.training.internal.report.chart.Axis;
import org.biomil.training.internal.report.chart.IntervalPlot;

/** A table that shows its first rows and says how many it left out. */
public final class HtmlTable {
  public static final int MOST_ROWS = 100;

  private final List<String> styles = new ArrayList<>();
  private final List<Object> titles = new ArrayList<>();

  /** Adds a column of text. */
  public HtmlTable text(String title) {
    return column("", title);
  }

  /** Adds a column of numbers. */
  public HtmlTable number(String title) {
    return column(".number", title);
  }

  /** A column of {@link IntervalPlot}s. */
  public HtmlTable ranges(Axis axis) {
    return column(".drawn", IntervalPlot.ruler(axis));
  }

  /** Lets a phone hide the latest column. */
  public HtmlTable optional() {
    styles.set(styles.size() - 1, styles.get(styles.size() - 1) + ".optional");
    return this;
  }

  private HtmlTable column(String style, Object title) {
    styles.add(style);
    titles.add(title);
    return this;
  }

  /** One row for each of {@code items}. */
  public <T> Html of(List<T> items, Function<T, List<?>> cells) {
    List<Html> rows =
        items.stream().limit(MOST_ROWS).map(item -> row("td", cells.apply(item))).toList();
    return Html.join(
        tag("div.scroll", tag("table", tag("thead", row("th", titles)), tag("tbody", rows))),
        rows.size() < items.size()
            ? tag(
                "p.detail",
                "The first " + rows.size() + " of " + Formatting.count(items.size(), "row") + ".")
            : Html.NONE);
  }

  /** Names beside their values. */
  public static Html facts(Map<String, ?> facts) {
    return tag(
        "table.facts",
        tag(
            "tbody",
            facts.entrySet().stream()
                .limit(MOST_ROWS)
                .map(
                    fact ->
                        tag(
                            "tr",
                            tag("td", Formatting.name(fact.getKey())),
                            tag("td", fact.getValue())))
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
