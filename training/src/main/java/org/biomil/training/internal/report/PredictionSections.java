package org.biomil.training.internal.report;

import java.util.List;
import org.biomil.training.internal.report.html.Html;
import org.biomil.training.internal.report.html.Page;
import org.biomil.training.internal.report.html.Section;

/** The part of a page of predictions that depends on what the model predicts. */
interface PredictionSections {
  /** The headline. */
  String answer();

  /** Adds the chief figures. */
  void tiles(Page page);

  /** Cards that sum up many bags. */
  List<Html> overview();

  List<Section> examples();

  /** One row for each bag. */
  Section table();
}
