package org.biomil.training.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.biomil.data.Bag;
import org.biomil.data.Decomposition;
import org.biomil.data.MotorUnitTrain;
import org.biomil.data.MotorUnits;
import org.biomil.data.Span;
import org.biomil.data.internal.emg.MeasuredTrain;
import org.biomil.training.internal.report.chart.Axis;
import org.biomil.training.internal.report.chart.Chart;
import org.biomil.training.internal.report.chart.MarkStyle;
import org.biomil.training.internal.report.html.Formatting;
import org.biomil.training.internal.report.html.Html;
import org.biomil.training.internal.report.html.HtmlTable;
import org.biomil.training.internal.report.html.Page;
import org.biomil.training.internal.report.html.Section;

/** The report of a decomposition: each recording's templates, potentials and firings. */
public final class MotorUnitsPage {
  /** What may be drawn in all, which keeps the page under 5 MB. */
  private static final int MOST_UNITS = 800;

  private static final int MOST_POTENTIALS = 4000;
  private static final int MOST_FIRINGS = 80_000;

  /** The usual sample of a quantitative study is 20 units; this many is too few. */
  private static final int FEW_UNITS = 10;

  private MotorUnitsPage() {}

  /** The page for {@code units}. */
  public static String html(MotorUnits units) {
    List<Decomposition> recordings = units.recordings();
    List<Bag> bags = units.dataset().bags();
    int count = recordings.stream().mapToInt(r -> r.trains().size()).sum();
    long empty = recordings.stream().filter(r -> r.trains().isEmpty()).count();
    Page page =
        new Page(
            "Motor units",
            Formatting.count(count, "motor unit")
                + " in "
                + Formatting.count(recordings.size(), "recording"));
    page.lead(
        "Check that each template runs through its potentials and that its firings are evenly"
            + " spaced. No label was used to find or measure them.");
    page.noteIfSimulated(bags);
    page.tile("Motor units", Formatting.count(count), "");
    page.tile(
        "Bags",
        Formatting.count(bags.size()),
        bags.stream().filter(bag -> bag.features().rows().length < FEW_UNITS).count()
            + " with fewer than "
            + FEW_UNITS
            + " units");
    page.tile(
        "Recordings without units",
        Formatting.count(empty),
        "of " + Formatting.count(recordings.size()));
    page.add(remarks(recordings));
    page.add(bags(bags));
    page.add(recordings(recordings, Math.max(3, MOST_POTENTIALS / count)));
    page.add(ModelSections.provenance(ModelSections.facts("table", units.dataset()), List.of()));
    return page.html();
  }

  private static Section remarks(List<Decomposition> recordings) {
    List<Decomposition> remarked = recordings.stream().filter(r -> !r.remarks().isEmpty()).toList();
    Html table =
        new HtmlTable()
            .text("recording")
            .number("units")
            .text("remark")
            .of(
                Shortlist.varied(
                    remarked, r -> r.trains().isEmpty() ? 1 : 0, r -> "", remarked.size()),
                r -> List.of(file(r), r.trains().size(), String.join("; ", r.remarks())));
    return new Section(
        "Remarks", "", remarked.isEmpty() ? List.of() : List.of(Section.wide("", "", table)));
  }

  private static Section bags(List<Bag> bags) {
    Html table =
        new HtmlTable()
            .text("bag")
            .number("units")
            .number("amplitude (µV)")
            .number("duration (ms)")
            .number("size index")
            .optional()
            .number("turns")
            .optional()
            .number("rate (Hz)")
            .optional()
            .of(
                bags,
                bag ->
                    List.of(
                        Formatting.name(bag.id()),
                        bag.features().rows().length,
                        median(bag, "amplitude", 0),
                        median(bag, "duration", 1),
                        median(bag, "size_index", 2),
                        median(bag, "turns", 0),
                        median(bag, "firing_rate", 1)));
    return new Section(
        "Bags", "The median of each bag's units.", List.of(Section.wide("", "", table)));
  }

  private static String median(Bag bag, String feature, int decimals) {
    int column = bag.features().names().indexOf(feature);
    double[] values = Arrays.stream(bag.features().rows()).mapToDouble(r -> r[column]).toArray();
    return Formatting.fixed(new Median().evaluate(values), decimals);
  }

  private static Section recordings(List<Decomposition> recordings, int potentials) {
    Map<String, Integer> numbered = new HashMap<>();
    List<Html> cards = new ArrayList<>();
    int units = 0;
    int firings = 0;
    int left = 0;
    for (Decomposition recording : recordings) {
      int count = recording.trains().size();
      int first = numbered.merge(recording.bag(), count, Integer::sum) - count + 1;
      units += count;
      firings += recording.trains().stream().mapToInt(t -> t.times().length).sum();
      if (count > 0 && !cards.isEmpty() && (units > MOST_UNITS || firings > MOST_FIRINGS)) {
        left++;
      } else if (count > 0) {
        cards.add(card(recording, first, potentials));
      }
    }
    return new Section(
        "Recordings",
        "Each template lies over single potentials, and its duration is shaded. "
            + UnitPicture.SCALES
            + " Units are numbered within their bag, as in the table."
            + (left == 0
                ? ""
                : " The last " + Formatting.count(left, "recording") + " did not fit."),
        cards);
  }

  private static Html card(Decomposition recording, int first, int potentials) {
    List<MotorUnitTrain> trains = recording.trains();
    List<Html> pictures = new ArrayList<>();
    for (MeasuredTrain train : trains.stream().map(MeasuredTrain.class::cast).toList()) {
      pictures.add(
          new UnitPicture(train.template())
              .duration(train.onset(), train.end())
              .over(Shortlist.evenly(train.potentials(), potentials))
              .html(
                  MarkStyle.BLUE,
                  "Unit " + (first + pictures.size()),
                  List.of(
                      measure(train, "amplitude", 0)
                          + " µV, "
                          + measure(train, "duration", 1)
                          + " ms",
                      counted(train, "phases", "phase") + ", " + counted(train, "turns", "turn"),
                      Formatting.count(train.times().length, "firing")
                          + ", "
                          + measure(train, "firing_rate", 1)
                          + " Hz")));
    }
    return Section.wide(
        file(recording),
        "Bag " + Formatting.name(recording.bag()),
        Html.join(UnitPicture.gallery(pictures), raster(recording, first)));
  }

  private static Html raster(Decomposition recording, int first) {
    List<MotorUnitTrain> trains = recording.trains();
    Span span = ScoredDataset.span(recording.source());
    List<Axis.Tick> ticks =
        IntStream.range(0, trains.size())
            .mapToObj(u -> new Axis.Tick(-u, Integer.toString(first + u)))
            .toList();
    Chart chart =
        new Chart(
                Axis.time(span), new Axis("firings of each unit", 0.5 - trains.size(), 0.5, ticks))
            .height(16 * trains.size());
    for (int u = 0; u < trains.size(); u++) {
      chart.strokes(MarkStyle.BLUE.thin(), trains.get(u).times(), -u - 0.35, -u + 0.35);
    }
    return chart.html();
  }

  private static String measure(MotorUnitTrain train, String feature, int decimals) {
    return Formatting.fixed(train.features().getOrDefault(feature, Double.NaN), decimals);
  }

  private static String counted(MotorUnitTrain train, String feature, String noun) {
    return Formatting.count(train.features().getOrDefault(feature, 0.0), noun);
  }

  private static String file(Decomposition recording) {
    return Formatting.file(recording.source().segment().recording().name());
  }
}
