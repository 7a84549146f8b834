package org.biomil.training.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.biomil.data.Bag;
import org.biomil.data.Span;
import org.biomil.data.internal.beats.HeartRates;
import org.biomil.data.internal.splits.Fingerprints;
import org.biomil.training.Interval;
import org.biomil.training.internal.metrics.BeatAgreement;
import org.biomil.training.internal.metrics.BeatMetrics;
import org.biomil.training.internal.metrics.Bootstrap;
import org.biomil.training.internal.metrics.Outcome;
import org.biomil.training.internal.report.chart.Axis;
import org.biomil.training.internal.report.chart.Chart;
import org.biomil.training.internal.report.chart.IntervalPlot;
import org.biomil.training.internal.report.chart.MarkStyle;
import org.biomil.training.internal.report.chart.Point;
import org.biomil.training.internal.report.html.Formatting;
import org.biomil.training.internal.report.html.Html;
import org.biomil.training.internal.report.html.Section;

/** How well beats and heart rates agreed with the reference. */
final class BeatEvaluation implements EvaluationSections {
  private static final int MOST_BEATS_TO_RESAMPLE = 50_000;
  private static final int MOST_RECORDINGS = 4;

  private final ScoredDataset study;
  private final List<BeatAgreement> agreements;

  BeatEvaluation(ScoredDataset study) {
    this.study = study;
    agreements = BeatMetrics.agreements(study.outcomes());
  }

  @Override
  public String answer(Map<String, Double> metrics) {
    return metrics.containsKey("mae")
        ? "The heart rate differs from the reference by "
            + format("mae", metrics)
            + " on average, in the "
            + format("coverage", metrics)
            + " of the time that was usable"
        : "The model found too few beats to give a heart rate";
  }

  @Override
  public String context(Map<String, Double> metrics) {
    return metrics.containsKey("recall") && metrics.containsKey("precision")
        ? "In the usable time it found "
            + format("recall", metrics)
            + " of the reference beats, and "
            + format("precision", metrics)
            + " of the beats that it found were true."
        : "";
  }

  private String format(String key, Map<String, Double> metrics) {
    return MetricDisplay.of(study.target(), key).format(metrics);
  }

  @Override
  public List<Section> sections(Map<String, Double> metrics) {
    List<Integer> all = IntStream.range(0, agreements.size()).boxed().toList();

    List<Integer> measured =
        all.stream().filter(i -> !agreements.get(i).beatToBeat().isEmpty()).toList();
    return List.of(
        new Section(
            "Heart rate over time",
            "One-minute rates, or beat-to-beat rates in short stretches, for recordings from the best to the worst.",
            overTime(all)),
        new Section(
            "Agreement", "", List.of(blandAltman(metrics), ModelSections.shapes(study.model()))),
        examples(
            "Best agreement",
            "Where the beat-to-beat rate was closest to the reference.",
            measured,
            -1),
        examples("Worst mistakes", "Around the largest error in the beat-to-beat rate.", all, 1));
  }

  private List<Html> overTime(List<Integer> all) {
    List<List<Integer>> recordings =
        new ArrayList<>(
            all.stream()
                .collect(
                    Collectors.groupingBy(
                        i -> Fingerprints.source(bag(i)), LinkedHashMap::new, Collectors.toList()))
                .values());
    recordings.sort(Comparator.comparingDouble(own -> range(own).estimate()));
    List<List<Integer>> shown =
        new ArrayList<>(
            Shortlist.evenly(recordings.subList(0, recordings.size() - 1), MOST_RECORDINGS - 1));
    shown.add(recordings.get(recordings.size() - 1));
    return shown.stream().map(this::rates).toList();
  }

  private Html rates(List<Integer> indices) {
    List<BeatAgreement> parts =
        indices.stream()
            .map(agreements::get)
            .sorted(Comparator.comparingDouble(part -> part.span().start()))
            .toList();
    Span span = Timelines.whole(parts.stream().map(BeatAgreement::span).toList());
    boolean byMinute = span.duration() > 5 * HeartRates.MINUTE;
    double longestStep = byMinute ? HeartRates.MINUTE + 1 : 3;
    List<Point> reference = new ArrayList<>();
    List<Point> estimate = new ArrayList<>();
    double last = span.start();
    for (BeatAgreement.Rates rates :
        parts.stream().flatMap(p -> (byMinute ? p.minutes() : p.beatToBeat()).stream()).toList()) {
      if (rates.time() - last > longestStep) {
        reference.add(Point.GAP);
        estimate.add(Point.GAP);
      }
      last = rates.time();
      reference.add(new Point(last, rates.reference()));
      estimate.add(new Point(last, rates.estimate()));
    }
    Axis y =
        Axis.around(
            Timelines.quantity(study.target()),
            Stream.concat(reference.stream(), estimate.stream()).mapToDouble(Point::y));
    Chart chart = new Chart(Axis.time(span), y).height(150);
    Timelines.shadeUnusable(
        chart, span, parts.stream().flatMap(part -> part.unusable().stream()).toList());
    chart
        .line("reference", MarkStyle.BLUE, reference)
        .line("estimate", MarkStyle.ORANGE.dashed(), estimate);
    return Section.wide(
        Formatting.file(bag(indices.get(0)).segment().recording().name()),
        "Heart-rate error: "
            + MetricDisplay.of(study.target(), "mae").format(range(indices).estimate()),
        chart.html());
  }

  private Html blandAltman(Map<String, Double> metrics) {
    List<Point> points =
        agreements.stream()
            .flatMap(a -> a.beatToBeat().stream())
            .map(r -> new Point((r.estimate() + r.reference()) / 2, r.error()))
            .toList();
    if (!metrics.containsKey("loa_upper")) {
      return Html.NONE;
    }
    double lower = metrics.getOrDefault("loa_lower", 0.0);
    double upper = metrics.getOrDefault("loa_upper", 0.0);
    double reach = Math.max(1, 2.5 * Math.max(Math.abs(lower), Math.abs(upper)));
    long beyond = points.stream().filter(point -> Math.abs(point.y()) > reach).count();
    Chart chart =
        new Chart(
                Axis.around(
                    "mean of estimate and reference (bpm)", points.stream().mapToDouble(Point::x)),
                Axis.between("estimate − reference (bpm)", -reach, reach))
            .dots("", MarkStyle.BLUE, points)
            .level("bias " + format("bias", metrics), MarkStyle.ORANGE, (lower + upper) / 2)
            .level(
                "limits of agreement "
                    + Formatting.number(lower)
                    + " to "
                    + format("loa_upper", metrics),
                MarkStyle.ORANGE.dashed(),
                lower)
            .level("", MarkStyle.ORANGE.dashed(), upper);
    return Section.card(
        "Bland-Altman plot",
        "Beat-to-beat rates of "
            + Formatting.count(points.size(), "interval")
            + "."
            + (beyond == 0
                ? ""
                : " Off the scale, and drawn on its edge: " + Formatting.count(beyond) + "."),
        chart.html());
  }

  private Section examples(String title, String introduction, List<Integer> candidates, int sign) {
    return ExampleBag.section(
        study,
        title,
        introduction + " The reference is moved by the sensor's delay.",
        Shortlist.varied(candidates, i -> sign * flaws(i), i -> ScoredDataset.source(bag(i)), 2)
            .stream()
            .map(i -> example(i, sign))
            .toList());
  }

  private ExampleBag example(int index, int sign) {
    BeatAgreement agreement = agreements.get(index);
    Optional<BeatAgreement.Rates> extreme =
        agreement.beatToBeat().stream()
            .max(Comparator.comparingDouble(r -> sign * Math.abs(r.error())));
    String title =
        extreme
            .map(
                r ->
                    "At "
                        + Formatting.fixed(r.time(), 1)
                        + " s, "
                        + Formatting.number(r.estimate())
                        + " bpm where the reference has "
                        + Formatting.number(r.reference()))
            .orElse("No heart rate was found");
    List<Double> reference =
        bag(index).beats().orElse(List.of()).stream()
            .map(beat -> beat.time() + agreement.delay())
            .toList();
    return new ExampleBag(
        study.outcomes().get(index),
        title,
        "",
        extreme.map(BeatAgreement.Rates::time).orElse(0.0),
        reference);
  }

  /** One minus the F1 of a bag; 0 where that is undefined. */
  private double flaws(int index) {
    double f1 = agreements.get(index).counts().f1();
    return Double.isNaN(f1) ? 0 : 1 - f1;
  }

  private Bag bag(int index) {
    return study.outcomes().get(index).bag();
  }

  @Override
  public IntervalPlot range(List<Integer> indices) {
    return EvaluationSections.meanError(
        indices.stream()
            .flatMap(i -> agreements.get(i).minutes().stream())
            .mapToDouble(rates -> Math.abs(rates.error())),
        HeartRates.MINUTE / HeartRates.STEP);
  }

  @Override
  public String remark(List<Integer> indices) {
    Map<String, Double> own = BeatMetrics.of(indices.stream().map(agreements::get).toList());
    return "F1 " + format("f1", own) + ", usable " + format("coverage", own);
  }

  @Override
  public Map<String, Interval> intervals() {
    if (agreements.stream().mapToInt(a -> a.beatToBeat().size()).sum() > MOST_BEATS_TO_RESAMPLE) {
      return Map.of();
    }
    IdentityHashMap<Outcome, BeatAgreement> known = new IdentityHashMap<>();
    IntStream.range(0, agreements.size())
        .forEach(i -> known.put(study.outcomes().get(i), agreements.get(i)));
    return Bootstrap.intervals(
        List.of(study.outcomes()),
        drawn -> BeatMetrics.of(drawn.stream().map(known::get).toList()));
  }
}
