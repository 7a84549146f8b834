package org.biomil.training.internal.report;

import static org.biomil.training.internal.report.html.Html.tag;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.biomil.data.Bag;
import org.biomil.data.internal.splits.Subjects;
import org.biomil.inference.internal.Decision;
import org.biomil.networks.internal.Target;
import org.biomil.training.Comparison;
import org.biomil.training.Interval;
import org.biomil.training.McNemar;
import org.biomil.training.internal.ComparisonSetup;
import org.biomil.training.internal.Overlap;
import org.biomil.training.internal.metrics.ClassMetrics;
import org.biomil.training.internal.metrics.Metrics;
import org.biomil.training.internal.metrics.OneVersusRest;
import org.biomil.training.internal.metrics.Outcome;
import org.biomil.training.internal.report.chart.Axis;
import org.biomil.training.internal.report.chart.IntervalPlot;
import org.biomil.training.internal.report.html.Formatting;
import org.biomil.training.internal.report.html.Html;
import org.biomil.training.internal.report.html.HtmlTable;
import org.biomil.training.internal.report.html.Page;
import org.biomil.training.internal.report.html.Section;

/** The report of a cross-validation. */
public final class ComparisonPage {
  private static final int MOST_FIGURES = 40;
  private static final int MOST_MODELS = 12;

  private record Test(int first, int second, int repeat, McNemar counts) {}

  private final Comparison comparison;
  private final ComparisonSetup setup;
  private final List<Comparison.Result> results;
  private final MetricDisplay chief;
  private final int repeats;

  /** The indices of the results, the best first. */
  private final List<Integer> ranks;

  private ComparisonPage(Comparison comparison, ComparisonSetup setup) {
    this.comparison = comparison;
    this.setup = setup;
    results = comparison.results();
    Target target = setup.targets().get(0);
    // A classifier and a model of grades share nothing but their accuracy.
    chief =
        MetricDisplay.of(
            target, isUniform() ? EvaluationSections.chief(target).get(0) : "accuracy");
    repeats = results.get(0).predictions().size();
    int sign = Metrics.lowerIsBetter(chief.key()) ? 1 : -1;
    ranks =
        IntStream.range(0, results.size())
            .boxed()
            .sorted(Comparator.comparingDouble(m -> sign * range(m).estimate()))
            .toList();
  }

  /** The page for {@code comparison}. */
  public static String html(Comparison comparison, ComparisonSetup setup) {
    return new ComparisonPage(comparison, setup).page().html();
  }

  private Page page() {
    Page page = new Page("Comparison", answer());
    setup.recipes().stream()
        .flatMap(recipe -> Overlap.pretrainingWarnings(recipe.ancestors(), setup.data()).stream())
        .distinct()
        .forEach(page::warnOfOverlap);
    List<Bag> bags = setup.data().bags();
    int subjects = Subjects.of(bags).count();
    page.lead(
        Formatting.count(bags.size(), "bag")
            + " from "
            + Formatting.file(setup.data().name())
            + " were split into "
            + Formatting.count(setup.folds(), "fold")
            + (repeats > 1 ? ", " + repeats + " times over" : "")
            + ", with no subject on both sides. Every figure is from bags that the model had not seen."
            + (setup.tuned() ? " Settings were tuned inside each fold." : ""));
    page.noteIfSimulated(bags);
    ranks.stream()
        .map(this::outcomes)
        .min(Comparator.comparingInt(own -> Outcome.withAnswers(own).size()))
        .ifPresent(most -> UnusableBags.warn(page, most, "bag"));
    leaders()
        .forEach(m -> page.tile(name(m), chief.format(range(m).estimate()), chief.inSentence()));
    page.add(
        new Section(
            "Results",
            "The 95% intervals come from drawing whole subjects with replacement.",
            List.of(ranking(), figures())));
    page.add(tests(subjects < bags.size()));
    page.add(curves());
    page.add(provenance());
    return page;
  }

  private String answer() {
    int best = ranks.get(0);
    String score = chief.inSentence() + " " + chief.format(range(best).estimate());
    if (ranks.size() == 1) {
      return name(best) + " has a cross-validated " + score;
    }
    int next = ranks.get(1);
    if (Double.compare(range(best).estimate(), range(next).estimate()) == 0) {
      return name(best) + " and " + name(next) + " tie for the lead, with " + score;
    }
    return name(best)
        + " did best, with "
        + score
        + (isClear(best, next)
            ? ", clearly ahead of " + name(next)
            : ", but its lead over " + name(next) + " may be chance");
  }

  /**
   * Whether the intervals lie apart or, for independent bags, McNemar's test says so in most
   * repeats.
   */
  private boolean isClear(int best, int next) {
    Interval a = range(best).interval();
    Interval b = range(next).interval();
    List<Bag> bags = setup.data().bags();
    long significant =
        comparison.mcNemar(next, best).stream()
            .filter(t -> t.improved() > t.degraded() && t.exactP() < 0.05)
            .count();
    return a.lower() > b.upper()
        || b.lower() > a.upper()
        || (2 * significant > repeats && Subjects.of(bags).count() == bags.size());
  }

  private Html ranking() {
    Axis axis = IntervalPlot.axis(ranks.stream().map(this::range).toList(), chief);
    return Section.wide(
        "",
        "",
        new HtmlTable()
            .text("model")
            .number(chief.inSentence())
            .ranges(axis)
            .number("95% interval")
            .optional()
            .of(
                ranks,
                m ->
                    List.of(
                        name(m),
                        chief.format(range(m).estimate()),
                        range(m).draw(axis),
                        chief.format(range(m).interval()))));
  }

  private Html figures() {
    List<Integer> shown = ranks.stream().limit(MOST_MODELS).toList();
    HtmlTable table = new HtmlTable().text("figure");
    shown.forEach(m -> table.number(name(m)));
    List<Map<String, Double>> means = shown.stream().map(m -> results.get(m).metrics()).toList();
    List<Map<String, Double>> spreads = shown.stream().map(m -> results.get(m).spread()).toList();
    Map<String, MetricDisplay> figures = new LinkedHashMap<>();
    shown.forEach(
        m ->
            results.get(m).metrics().keySet().stream()
                .limit(MOST_FIGURES)
                .forEach(
                    key ->
                        figures.putIfAbsent(key, MetricDisplay.of(setup.targets().get(m), key))));
    return Section.wide(
        "All figures",
        "The mean ± the standard deviation over the " + (repeats > 1 ? "repeats." : "folds."),
        table.of(
            List.copyOf(figures.values()),
            figure -> {
              List<Object> cells = new ArrayList<>(List.of(figure.name()));
              for (int m = 0; m < shown.size(); m++) {
                Double spread = spreads.get(m).get(figure.key());
                cells.add(
                    Html.join(
                        figure.format(means.get(m)),
                        spread == null ? "" : tag("span.detail", " ± " + figure.format(spread))));
              }
              return cells;
            }));
  }

  private Section tests(boolean dependent) {
    List<Test> tests = new ArrayList<>();
    for (int a = 0; a < ranks.size(); a++) {
      for (int b = a + 1; b < ranks.size() && tests.size() <= HtmlTable.MOST_ROWS; b++) {
        List<McNemar> all = comparison.mcNemar(ranks.get(b), ranks.get(a));
        for (int r = 0; r < all.size(); r++) {
          tests.add(new Test(ranks.get(a), ranks.get(b), r + 1, all.get(r)));
        }
      }
    }
    HtmlTable table =
        new HtmlTable()
            .text("A")
            .text("B")
            .number("repeat")
            .optional()
            .number("only A right")
            .number("only B right")
            .number("χ²")
            .optional()
            .number("exact p")
            .number("odds ratio")
            .optional()
            .number("95% interval")
            .optional();
    return new Section(
        "Tests",
        "McNemar's test asks whether two models err equally often on the same bags. A p below 0.05 is the usual evidence that they do not; it is not corrected for the number of tests."
            + (dependent
                ? " It takes the bags of one subject to be independent, so these p values may be too small."
                : ""),
        tests.isEmpty() ? List.of() : List.of(Section.wide("", "", table.of(tests, this::cells))));
  }

  private List<?> cells(Test test) {
    McNemar counts = test.counts;
    Interval odds = counts.oddsRatioInterval();
    return List.of(
        name(test.first),
        name(test.second),
        test.repeat,
        Formatting.count(counts.improved()),
        Formatting.count(counts.degraded()),
        Formatting.fixed(counts.chiSquared(), 2),
        counts.exactP() < 0.001 ? "<0.001" : Formatting.fixed(counts.exactP(), 3),
        Formatting.number(counts.oddsRatio()),
        Formatting.number(odds.lower()) + " to " + Formatting.number(odds.upper()));
  }

  private Section curves() {
    Map<String, OneVersusRest> series = new LinkedHashMap<>();
    for (int m : ranks) {
      if (setup.targets().get(m) instanceof Target.Classes classes && Decision.isBinary(classes)) {
        series.put(name(m), OneVersusRest.all(classes, Outcome.withAnswers(outcomes(m))).get(1));
      }
    }
    List<Html> cards = new ArrayList<>(new ClassCharts(series).curves());
    for (int m : leaders()) {
      if (setup.targets().get(m) instanceof Target.Classes classes && !classes.multiLabel()) {
        cards.add(
            ClassCharts.confusion(
                "Confusion matrix of " + name(m), ClassMetrics.confusion(classes, outcomes(m))));
      }
    }
    return new Section("Errors", repeats > 1 ? "From the first repeat." : "", cards);
  }

  private Section provenance() {
    Map<String, Object> facts = ModelSections.facts("data", setup.data());
    facts.put("folds", setup.folds());
    facts.put("repeats", repeats);
    facts.put("seed of the folds", setup.seed());
    return ModelSections.provenance(
        facts,
        ranks.stream()
            .limit(MOST_MODELS)
            .map(m -> ModelSections.settings("Settings of " + name(m), setup.recipes().get(m)))
            .toList());
  }

  private List<Integer> leaders() {
    return ranks.subList(0, Math.min(4, ranks.size()));
  }

  private boolean isUniform() {
    return setup.targets().stream().map(Target::getClass).distinct().count() == 1;
  }

  private List<Outcome> outcomes(int model) {
    return Outcome.of(setup.data().bags(), results.get(model).predictions().get(0));
  }

  private IntervalPlot range(int model) {
    Comparison.Result result = results.get(model);
    return new IntervalPlot(
        chief.in(result.metrics()),
        result.intervals().getOrDefault(chief.key(), IntervalPlot.UNKNOWN));
  }

  private String name(int model) {
    return Formatting.name(results.get(model).model());
  }
}
