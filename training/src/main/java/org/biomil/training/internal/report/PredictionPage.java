package org.biomil.training.internal.report;

import java.util.ArrayList;
import java.util.List;
import org.biomil.data.Dataset;
import org.biomil.data.Segment;
import org.biomil.data.Span;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.biomil.networks.internal.Target;
import org.biomil.training.internal.Overlap;
import org.biomil.training.internal.metrics.ReferenceLabels;
import org.biomil.training.internal.report.html.Formatting;
import org.biomil.training.internal.report.html.Page;
import org.biomil.training.internal.report.html.Section;

/** The report of what a model says about new data. Labels are not looked at. */
public final class PredictionPage {
  private PredictionPage() {}

  /** The page for {@code predictions}, one for each bag of {@code data}. */
  public static String html(Model model, Dataset data, List<Prediction> predictions) {
    ScoredDataset all = ScoredDataset.of(model, data, predictions, ReferenceLabels.NONE);
    String kind = "Predictions of " + Formatting.name(model.name());
    return all.answered()
        .map(study -> page(kind, study, all))
        .orElseGet(() -> UnusableBags.page(kind, all))
        .html();
  }

  private static Page page(String kind, ScoredDataset study, ScoredDataset all) {
    Dataset data = all.data();
    PredictionSections findings =
        study.target() instanceof Target.Classes classes
            ? new ClassFindings(study, classes)
            : new ValueFindings(study);
    Page page = new Page(kind, findings.answer());
    Overlap.warnings(study.model().description().provenance(), data).forEach(page::warnOfOverlap);
    page.warnOfTraining(study.model().description().provenance());
    UnusableBags.warn(page, all.outcomes(), all.noun());
    page.lead(
        "The model read "
            + all.describe()
            + ". These are its answers alone: nothing here was checked against labels.");
    page.noteIfSimulated(data.bags());
    findings.tiles(page);
    EpisodeSections.tiles(study, page);
    if (data.bags().get(0).content() instanceof Segment) {
      double seconds =
          data.bags().stream().mapToDouble(bag -> ScoredDataset.span(bag).duration()).sum();
      double lost =
          all.outcomes().stream()
              .flatMap(o -> o.prediction().unusable().stream())
              .mapToDouble(Span::duration)
              .sum();
      page.tile(
          "Signal",
          Formatting.duration(seconds),
          lost > 0 ? Formatting.percent(Math.min(1, lost / seconds)) + " of it unusable" : "");
    }
    page.add(
        new Section("Overview", "", study.data().size() < 5 ? List.of() : findings.overview()));
    List<Section> sections = new ArrayList<>(findings.examples());
    sections.add(study.hasLongBags() ? 0 : sections.size(), Timelines.of(all));
    sections.add(1, EpisodeSections.longest(study));
    sections.forEach(page::add);
    page.add(findings.table());
    page.add(UnusableBags.section(all));
    page.add(ModelSections.provenance(study.model(), ModelSections.facts("data", data)));
    return page;
  }
}
