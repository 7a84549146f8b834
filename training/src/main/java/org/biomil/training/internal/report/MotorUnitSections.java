package org.biomil.training.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.Bag;
import org.biomil.data.Features;
import org.biomil.data.internal.bags.NoteColumns;
import org.biomil.data.internal.emg.UnitTable;
import org.biomil.inference.Estimate;
import org.biomil.inference.Instance;
import org.biomil.networks.internal.Target;
import org.biomil.training.internal.metrics.Outcome;
import org.biomil.training.internal.report.chart.MarkStyle;
import org.biomil.training.internal.report.html.Formatting;
import org.biomil.training.internal.report.html.Html;
import org.biomil.training.internal.report.html.Section;

/** Which motor units look diseased, with their shapes, where a bag table holds templates. */
final class MotorUnitSections {
  private static final int MOST_UNITS = 1000;
  private static final int MOST_PER_BAG = 60;

  /** The classes other than the normal one. */
  private final List<String> findings;

  private MotorUnitSections(List<String> findings) {
    this.findings = findings;
  }

  /** The section, which is empty for any other data. */
  static Section of(ScoredDataset study) {
    List<Html> cards = new ArrayList<>();
    List<Outcome> outcomes =
        study.outcomes().stream().filter(MotorUnitSections::hasShapes).toList();
    if (study.target() instanceof Target.Classes classes) {
      MotorUnitSections units = new MotorUnitSections(classes.findings());
      int drawn = 0;
      for (Outcome outcome :
          Shortlist.varied(outcomes, o -> units.suspicion(o.prediction()), o -> "", MOST_UNITS)) {
        drawn += Math.min(MOST_PER_BAG, outcome.prediction().instances().size());
        if (drawn <= MOST_UNITS) {
          cards.add(units.card(outcome));
        }
      }
    }
    return new Section(
        "Motor units",
        "The templates of each bag, the most suspect first. Those that the model takes for"
            + " diseased are orange; a single unit is weak evidence. "
            + UnitPicture.SCALES
            + (cards.size() < outcomes.size()
                ? " Only the " + Formatting.count(cards.size(), "most suspect bag") + " fit."
                : ""),
        cards);
  }

  private static boolean hasShapes(Outcome outcome) {
    Bag bag = outcome.bag();
    return bag.content() instanceof Features features
        && notes(bag, NoteColumns.TEMPLATE).size() == features.rows().length
        && outcome.prediction().instances().size() == features.rows().length;
  }

  private static List<String> notes(Bag bag, String column) {
    return bag.notes().getOrDefault(column, List.of());
  }

  private String likeliest(Estimate estimate) {
    return findings.stream()
        .max(Comparator.comparingDouble(c -> estimate.probabilities().getOrDefault(c, 0.0)))
        .orElse("");
  }

  private double suspicion(Estimate estimate) {
    return estimate.probabilities().getOrDefault(likeliest(estimate), Double.NaN);
  }

  private boolean looksDiseased(Instance unit) {
    return List.of(unit.label().split("\\|", -1)).stream().anyMatch(findings::contains);
  }

  private Html card(Outcome outcome) {
    List<Instance> units = outcome.prediction().instances();
    List<Integer> shown =
        Shortlist.varied(
            IntStream.range(0, units.size()).boxed().toList(),
            u -> suspicion(units.get(u)),
            u -> "",
            MOST_PER_BAG);
    return Section.wide(
        Formatting.name(outcome.bag().id())
            + ": predicted "
            + Formatting.label(outcome.prediction().label()),
        "Units that look diseased: "
            + units.stream().filter(this::looksDiseased).count()
            + " of "
            + units.size()
            + (shown.size() < units.size() ? ". The first " + shown.size() + " are drawn." : "."),
        UnitPicture.gallery(
            shown.stream().map(u -> picture(outcome.bag(), u, units.get(u))).toList()));
  }

  private Html picture(Bag bag, int row, Instance unit) {
    double[] numbers = UnitTable.numbers(notes(bag, NoteColumns.TEMPLATE).get(row));
    float[] template = new float[Math.max(2, numbers.length)];
    IntStream.range(0, numbers.length).forEach(t -> template[t] = (float) numbers[t]);
    List<String> lines = new ArrayList<>();
    lines.add(Formatting.name(likeliest(unit)) + " " + Formatting.probability(suspicion(unit)));
    List<String> names = bag.features().names();
    if (names.contains("amplitude") && names.contains("duration")) {
      double[] values = bag.features().rows()[row];
      lines.add(
          Formatting.fixed(values[names.indexOf("amplitude")], 0)
              + " µV, "
              + Formatting.fixed(values[names.indexOf("duration")], 1)
              + " ms");
    }
    notes(bag, NoteColumns.RECORDING).stream()
        .skip(row)
        .limit(1)
        .map(Formatting::file)
        .forEach(lines::add);
    String number =
        notes(bag, NoteColumns.UNIT).stream()
            .skip(row)
            .findFirst()
            .orElse(Integer.toString(row + 1));
    boolean diseased = looksDiseased(unit);
    return new UnitPicture(template)
        .html(
            diseased ? MarkStyle.ORANGE : MarkStyle.BLUE,
            "Unit " + Formatting.name(number) + (diseased ? ", diseased" : ""),
            lines);
  }
}
