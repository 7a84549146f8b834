package org.biomil.training.internal.report;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.biomil.inference.Model;
import org.biomil.inference.internal.FittedModel;
import org.biomil.inference.internal.ModelSummary;
import org.biomil.inference.internal.Provenance;
import org.biomil.networks.internal.Target;
import org.biomil.training.internal.report.html.Formatting;
import org.biomil.training.internal.report.html.Html;
import org.biomil.training.internal.report.html.HtmlTable;
import org.biomil.training.internal.report.html.Page;
import org.biomil.training.internal.report.html.Section;

/** The report of a trained model. */
public final class TrainingPage {
  private TrainingPage() {}

  /** The page for {@code trained}. */
  public static String html(Model trained) {
    FittedModel model = FittedModel.of(trained);
    Target target = model.description().target();
    Provenance provenance = model.description().provenance();
    Provenance.TrainingData data = provenance.data();
    Page page =
        new Page(
            "Training of " + Formatting.name(model.name()),
            "The model was trained on "
                + Formatting.count(data.bags(), "bag")
                + " to "
                + task(target));
    page.lead(
        "It reads "
            + (model.channels().isEmpty()
                ? "bags of feature vectors"
                : (model.channels().size() == 1 ? "the channel " : "the channels ")
                    + Formatting.list(model.channels().stream().map(Formatting::name).toList()))
            + " and learned from "
            + Formatting.name(data.name())
            + provenance.ancestors().stream()
                .map(first -> ", and before that from " + Formatting.name(first.data().name()))
                .collect(Collectors.joining())
            + ".");
    Provenance.HeldOut heldOut = provenance.heldOut();
    page.warnOfTraining(provenance);
    page.note(
        "Not yet tested",
        (heldOut.bags() == 0
                ? "No subject was held out, so nothing here says how well it works."
                : "The held-out figures are a first sign of how well it works.")
            + " To find out, run biomil evaluate on other subjects.");
    heldOut.figures().stream()
        .limit(2)
        .forEach(
            margin -> {
              MetricDisplay figure = MetricDisplay.of(target, margin.name());
              page.tile(
                  "Held-out " + figure.inSentence(),
                  format(figure, margin.model()),
                  "guessing gives " + format(figure, margin.guessing()));
            });
    page.tile(
        data.subjects().isEmpty() ? "Separate sources" : "Subjects",
        Formatting.count((data.subjects().isEmpty() ? data.sources() : data.subjects()).size()),
        "including any held out for validation");
    page.tile(
        "Parameters",
        Formatting.count((Number) ModelSummary.of(model).getOrDefault("parameters", 0)),
        "");
    model
        .threshold()
        .ifPresent(
            threshold ->
                page.tile(
                    "Threshold",
                    Formatting.probability(threshold),
                    "the probability from which it predicts "
                        + Formatting.label(model.classes().get(1))));
    page.add(heldOut(target, heldOut));
    page.add(LearningCurves.of(provenance));
    page.add(
        new Section(
            "What it learned",
            "",
            List.of(
                ModelSections.shapes(model),
                target instanceof Target.Grades grades
                    ? new GradeCharts(model, grades).distribution(List.of(), List.of())
                    : Html.NONE)));
    page.add(ModelSections.provenance(model, Map.of()));
    return page.html();
  }

  private static Section heldOut(Target target, Provenance.HeldOut heldOut) {
    Html table =
        new HtmlTable()
            .text("figure")
            .number("model")
            .number("guessing")
            .text("meaning")
            .optional()
            .of(
                heldOut.figures(),
                margin -> {
                  MetricDisplay figure = MetricDisplay.of(target, margin.name());
                  return List.of(
                      figure.name(),
                      format(figure, margin.model()),
                      format(figure, margin.guessing()),
                      figure.meaning());
                });
    return new Section(
        "Held-out figures",
        "On "
            + Formatting.count(heldOut.bags(), "bag")
            + " of "
            + Formatting.count(heldOut.subjects(), "subject")
            + ", each scored by a fit that left its subject out. Where these bags also chose the"
            + " threshold or the epoch, the figures are a little optimistic. Guessing is the best"
            + " that can be done without looking at the input.",
        List.of(heldOut.figures().isEmpty() ? Html.NONE : Section.wide("", "", table)));
  }

  private static String format(MetricDisplay figure, double value) {
    return figure.format(Map.of(figure.key(), value));
  }

  private static String task(Target target) {
    if (target instanceof Target.Classes classes) {
      String names = Formatting.list(classes.names().stream().map(Formatting::label).toList());
      return classes.multiLabel() ? "find any of " + names : "tell apart " + names;
    }
    if (target instanceof Target.Grades grades) {
      return "estimate a value from "
          + Formatting.name(grades.names().get(0))
          + " to "
          + Formatting.name(grades.names().get(grades.names().size() - 1));
    }
    return "find heartbeats";
  }
}
