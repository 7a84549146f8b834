package org.biomil.training.internal.report;

import java.util.List;
import org.biomil.training.internal.metrics.Outcome;
import org.biomil.training.internal.report.html.Formatting;
import org.biomil.training.internal.report.html.Html;
import org.biomil.training.internal.report.html.HtmlTable;
import org.biomil.training.internal.report.html.Page;
import org.biomil.training.internal.report.html.Section;

/** What a page says about bags with too little usable signal for an answer. */
final class UnusableBags {
  private static final String CAUSE =
      "too much of the signal is flat, missing, pinned at the end of its range or unreadable";

  private UnusableBags() {}

  /** The page of a study without a single answer. */
  static Page page(String kind, ScoredDataset study) {
    Page page = new Page(kind, "The model found too little usable signal to answer");
    page.lead("The model read " + study.describe() + ".");
    warn(page, study.outcomes(), study.noun());
    page.add(section(study));
    page.add(ModelSections.provenance(study.model(), ModelSections.facts("data", study.data())));
    return page;
  }

  /** Warns under the headline, if there are any. */
  static void warn(Page page, List<Outcome> all, String noun) {
    int count = unanswered(all).size();
    if (count > 0) {
      page.warn(
          "Unusable signal",
          "There is no answer for "
              + Formatting.count(count)
              + " of "
              + Formatting.count(all.size(), noun)
              + ": "
              + CAUSE
              + ". That does not mean normal, and the figures below leave "
              + (count == 1 ? "it" : "them")
              + " out.");
    }
  }

  /** One row for each; empty if there are none. */
  static Section section(ScoredDataset study) {
    List<Outcome> unanswered = unanswered(study.outcomes());
    if (unanswered.isEmpty()) {
      return new Section("No answer", "", List.of());
    }
    Html table =
        new HtmlTable()
            .text("id")
            .text("recording")
            .optional()
            .number("start")
            .optional()
            .number("usable")
            .of(
                unanswered,
                outcome ->
                    List.of(
                        Formatting.name(outcome.bag().id()),
                        Formatting.file(outcome.bag().segment().recording().name()),
                        Formatting.clock(outcome.bag().segment().start()),
                        Formatting.percent(outcome.prediction().usableShare())));
    return new Section("No answer", "Here " + CAUSE + ".", List.of(Section.wide("", "", table)));
  }

  private static List<Outcome> unanswered(List<Outcome> all) {
    return all.stream().filter(outcome -> !outcome.answered()).toList();
  }
}
