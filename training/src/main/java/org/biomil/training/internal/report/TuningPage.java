package org.biomil.training.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.biomil.data.Dataset;
import org.biomil.data.internal.labels.Labels;
import org.biomil.networks.internal.Target;
import org.biomil.training.Tuning;
import org.biomil.training.internal.Recipe;
import org.biomil.training.internal.metrics.Metrics;
import org.biomil.training.internal.report.chart.Axis;
import org.biomil.training.internal.report.chart.Chart;
import org.biomil.training.internal.report.chart.MarkStyle;
import org.biomil.training.internal.report.chart.Point;
import org.biomil.training.internal.report.html.Formatting;
import org.biomil.training.internal.report.html.Html;
import org.biomil.training.internal.report.html.HtmlTable;
import org.biomil.training.internal.report.html.Page;
import org.biomil.training.internal.report.html.Section;

/** The report of a search for settings. */
public final class TuningPage {
  private static final int MOST_SETTINGS = 12;
  private static final int MOST_CHOICES = 8;
  private static final int HEIGHT = 170;

  private final Tuning tuning;
  private final MetricDisplay metric;
  private final int sign;
  private final List<Tuning.Trial> scored;
  private final List<String> settings;

  private TuningPage(Tuning tuning, Target target) {
    this.tuning = tuning;
    metric = MetricDisplay.of(target, tuning.metric());
    sign = Metrics.lowerIsBetter(tuning.metric()) ? 1 : -1;
    scored = tuning.trials().stream().filter(trial -> trial.score().isPresent()).toList();
    settings =
        tuning.bestTrial().settings().keySet().stream().sorted().limit(MOST_SETTINGS).toList();
  }

  /** The page for {@code tuning}, which searched on {@code data} and found {@code best}. */
  public static String html(Tuning tuning, Recipe best, Dataset data) {
    return new TuningPage(tuning, best.target(data)).page(best, data).html();
  }

  private Page page(Recipe recipe, Dataset data) {
    Tuning.Trial best = tuning.bestTrial();
    int trials = tuning.trials().size();
    Page page =
        new Page(
            "Tuning of " + Formatting.name(recipe.name()),
            "Trial "
                + best.number()
                + " of "
                + Formatting.count(trials)
                + " did best, with "
                + metric.inSentence()
                + " "
                + metric.format(score(best)));
    page.lead(
        "It used "
            + Formatting.list(
                settings.stream().map(name -> name + "=" + shown(best, name)).toList())
            + ". Each trial was cross-validated on "
            + Formatting.count(data.size(), "bag")
            + " from "
            + Formatting.file(data.name())
            + ".");
    page.note(
        "An optimistic score",
        "It was chosen for being the best. Judge the tuned model on other subjects.");
    page.noteIfSimulated(data.bags());
    List<Tuning.Trial> ranked =
        tuning.trials().stream()
            .sorted(Comparator.comparingDouble(trial -> sign * score(trial)))
            .toList();
    page.tile("Best trial", metric.format(score(best)), metric.inSentence());
    page.tile(
        "Median trial", metric.format(score(ranked.get(scored.size() / 2))), metric.inSentence());
    page.tile(
        "Trials",
        Formatting.count(trials),
        scored.size() < trials ? Formatting.count(trials - scored.size()) + " of them failed" : "");
    page.add(new Section("The search", "", List.of(progress())));
    page.add(
        new Section(
            "Each setting",
            "One dot for each trial. Where the dots are level, the setting matters little.",
            settings.stream().map(this::effect).toList()));
    page.add(new Section("Trials", "The best first.", List.of(table(ranked))));
    page.add(
        ModelSections.provenance(
            ModelSections.facts("data", data),
            List.of(ModelSections.settings("Best settings", recipe))));
    return page;
  }

  private Html progress() {
    List<Point> soFar = new ArrayList<>();
    double best = score(scored.get(0));
    for (Tuning.Trial trial : scored) {
      soFar.add(new Point(trial.number(), best));
      best = sign * Math.min(sign * best, sign * score(trial));
      soFar.add(new Point(trial.number(), best));
    }
    Chart chart =
        new Chart(Axis.numbers("trial", tuning.trials().size()), scores())
            .line("best so far", MarkStyle.GUIDE, soFar);
    return Section.wide("", "", dots(chart, Tuning.Trial::number));
  }

  private Html effect(String name) {
    List<String> values =
        scored.stream().map(trial -> value(trial, name)).distinct().sorted().toList();
    if (values.stream().allMatch(value -> Double.isFinite(number(value)))) {
      DoubleSummaryStatistics all =
          values.stream().mapToDouble(TuningPage::number).summaryStatistics();
      boolean log = all.getMin() > 0 && all.getMax() > 20 * all.getMin();
      DoubleUnaryOperator scale = log ? Math::log10 : x -> x;
      Axis x =
          Axis.around(
              name + (log ? " (log scale)" : ""),
              DoubleStream.of(all.getMin(), all.getMax()).map(scale));
      if (log) {
        x =
            x.withTicks(
                x.whole().ticks().stream()
                    .map(t -> new Axis.Tick(t.value(), Formatting.number(Math.pow(10, t.value()))))
                    .toList());
      }
      return Section.card(
          name,
          "",
          dots(new Chart(x, scores()), trial -> scale.applyAsDouble(number(value(trial, name)))));
    }
    return values.size() > MOST_CHOICES
        ? Html.NONE
        : Section.card(
            name,
            "",
            dots(
                new Chart(Axis.categories(name, values), scores()),
                trial -> values.indexOf(value(trial, name))));
  }

  private Html dots(Chart chart, ToDoubleFunction<Tuning.Trial> x) {
    Function<Tuning.Trial, Point> point = trial -> new Point(x.applyAsDouble(trial), score(trial));
    return chart
        .height(HEIGHT)
        .dots("trial", MarkStyle.BLUE, scored.stream().map(point).toList())
        .dots("best", MarkStyle.ORANGE, List.of(point.apply(tuning.bestTrial())))
        .html();
  }

  private Html table(List<Tuning.Trial> ranked) {
    HtmlTable table = new HtmlTable().number("trial").number(metric.inSentence());
    settings.forEach(table::number);
    table.text(scored.size() < ranked.size() ? "failure" : "");
    return Section.wide(
        "",
        "",
        table.of(
            ranked,
            trial -> {
              List<Object> cells =
                  new ArrayList<>(List.of(trial.number(), metric.format(score(trial))));
              settings.forEach(name -> cells.add(shown(trial, name)));
              cells.add(Formatting.clip(trial.failure().orElse(""), 200));
              return cells;
            }));
  }

  private Axis scores() {
    Axis axis =
        Axis.around(
            metric.inSentence() + (sign > 0 ? " (lower is better)" : " (higher is better)"),
            scored.stream().mapToDouble(TuningPage::score));
    return metric.form() == MetricDisplay.Form.SHARE ? axis.percent() : axis;
  }

  private static double score(Tuning.Trial trial) {
    return trial.score().orElse(Double.NaN);
  }

  private static String value(Tuning.Trial trial, String name) {
    return trial.settings().getOrDefault(name, "");
  }

  private static String shown(Tuning.Trial trial, String name) {
    return Formatting.name(value(trial, name));
  }

  private static double number(String text) {
    return Labels.number(text).orElse(Double.NaN);
  }
}
