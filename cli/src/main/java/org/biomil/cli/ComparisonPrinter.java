package org.biomil.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.biomil.training.Comparison;
import org.biomil.training.Interval;
import org.biomil.training.McNemar;
import org.jspecify.annotations.Nullable;

/** What {@code compare} prints. */
record ComparisonPrinter(Comparison comparison, int repeats) {
  private static final int SHOWN_METRICS = 5;
  private static final String PRODUCT = "class_accuracy_product";

  private record Pair(String first, String second, int repeat, McNemar test) {}

  Map<String, Object> json() {
    List<Map<String, Object>> results = new ArrayList<>();
    for (Comparison.Result result : comparison.results()) {
      Map<String, Object> json = new LinkedHashMap<>();
      json.put("model", result.model());
      json.put("metrics", result.metrics());
      json.put("spread", result.spread());
      json.put("intervals", result.intervals());
      results.add(json);
    }
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("results", results);
    json.put("spread_over", spreadOver());
    json.put("mcnemar", pairs().stream().map(ComparisonPrinter::json).toList());
    return json;
  }

  private static Map<String, @Nullable Object> json(Pair pair) {
    McNemar test = pair.test();
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("first", pair.first());
    json.put("second", pair.second());
    json.put("repeat", pair.repeat());
    json.put("improved", test.improved());
    json.put("degraded", test.degraded());
    json.put("chi_squared", test.chiSquared());
    json.put("p", test.approximateP());
    json.put("exact_p", test.exactP());
    json.put("odds_ratio", finite(test.oddsRatio()));
    json.put("odds_ratio_lower", test.oddsRatioInterval().lower());
    json.put("odds_ratio_upper", finite(test.oddsRatioInterval().upper()));
    return json;
  }

  void print(Console console) {
    console.table(
        figures(
            (result, name) -> {
              String mean =
                  result.metrics().containsKey(name)
                      ? Console.figure(result.metrics().get(name))
                      : "";
              Double spread = result.spread().get(name);
              return spread == null ? mean : mean + " +/- " + Console.figure(spread);
            }));
    if (!comparison.results().get(0).spread().isEmpty()) {
      console.out().println("+/- is the standard deviation over " + spreadOver() + ".");
    }
    console.out().println("\n95% bootstrap intervals over subjects");
    console.table(figures((result, name) -> text(result.intervals().get(name))));
    List<Pair> pairs = pairs();
    if (!pairs.isEmpty()) {
      console
          .out()
          .println(
              "\nMcNemar's test; improved bags are those that only the second model got right");
      List<List<String>> rows = new ArrayList<>();
      rows.add(
          List.of(
              "first",
              "second",
              "repeat",
              "improved",
              "degraded",
              "chi2",
              "p",
              "exact p",
              "odds ratio",
              "95% interval"));
      pairs.forEach(pair -> rows.add(row(pair)));
      console.table(rows);
    }
  }

  private List<List<String>> figures(BiFunction<Comparison.Result, String, String> cell) {
    Set<String> names = new LinkedHashSet<>();
    for (Comparison.Result result : comparison.results()) {
      result.metrics().keySet().stream().limit(SHOWN_METRICS).forEach(names::add);
      result.metrics().keySet().stream().filter(PRODUCT::equals).forEach(names::add);
    }
    List<List<String>> rows = new ArrayList<>();
    rows.add(new ArrayList<>(List.of("model")));
    rows.get(0).addAll(names);
    for (Comparison.Result result : comparison.results()) {
      List<String> row = new ArrayList<>(List.of(result.model()));
      names.forEach(name -> row.add(cell.apply(result, name)));
      rows.add(row);
    }
    return rows;
  }

  private List<Pair> pairs() {
    List<Comparison.Result> results = comparison.results();
    List<Pair> pairs = new ArrayList<>();
    for (int a = 0; a < results.size(); a++) {
      for (int b = a + 1; b < results.size(); b++) {
        List<McNemar> tests = comparison.mcNemar(a, b);
        for (int r = 0; r < tests.size(); r++) {
          pairs.add(new Pair(results.get(a).model(), results.get(b).model(), r + 1, tests.get(r)));
        }
      }
    }
    return pairs;
  }

  private static List<String> row(Pair pair) {
    McNemar test = pair.test();
    return List.of(
        pair.first(),
        pair.second(),
        Integer.toString(pair.repeat()),
        Integer.toString(test.improved()),
        Integer.toString(test.degraded()),
        text(test.chiSquared()),
        probability(test.approximateP()),
        probability(test.exactP()),
        text(test.oddsRatio()),
        text(test.oddsRatioInterval()));
  }

  private static String probability(double p) {
    return p < 0.001 ? "<0.001" : text(p);
  }

  private static String text(@Nullable Interval interval) {
    return interval == null ? "" : text(interval.lower()) + " to " + text(interval.upper());
  }

  private static String text(double value) {
    if (Double.isFinite(value)) {
      return Console.figure(value);
    }
    return Double.isNaN(value) ? "-" : "inf";
  }

  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }

  private String spreadOver() {
    return repeats > 1 ? "repeats" : "folds";
  }
}
