package org.biomil.training;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Dataset;
import org.biomil.data.MotorUnits;
import org.biomil.data.internal.files.AtomicFiles;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.biomil.training.internal.report.ComparisonPage;
import org.biomil.training.internal.report.EvaluationPage;
import org.biomil.training.internal.report.MotorUnitsPage;
import org.biomil.training.internal.report.PredictionPage;
import org.biomil.training.internal.report.TrainingPage;
import org.biomil.training.internal.report.TuningPage;

/**
 * A result as one HTML page, which needs no network and no scripts. It leads with the answer in
 * plain words and goes on to examples, charts and provenance. It shows ids, subjects' names and
 * stretches of signal, so share it only as you would the data.
 *
 * <p>A report is complete once it is made; until then its model must be open.
 *
 * <pre>{@code
 * try (Model model = Model.load(Path.of("pvc.biomil"))) {
 *   Report.ofEvaluation(Evaluation.of(model, test)).write(Path.of("pvc.html"));
 * }
 * }</pre>
 */
public final class Report {
  private final String html;

  private Report(String html) {
    this.html = html;
  }

  /** How {@code model} was trained: its learning curves, what it learned, and its settings. */
  public static Report ofModel(Model model) {
    return new Report(TrainingPage.html(model));
  }

  /** How well a model did, overall and by subject, with its best hits and worst mistakes. */
  public static Report ofEvaluation(Evaluation evaluation) {
    return new Report(EvaluationPage.html(evaluation.model(), evaluation.data(), evaluation));
  }

  /**
   * What a model found in new data. Labels, if there are any, are not looked at.
   *
   * @param predictions the result of {@code model.predict(data)}
   * @throws BadInputException unless there is one prediction for each bag, in order
   */
  public static Report ofPredictions(Model model, Dataset data, List<Prediction> predictions) {
    if (predictions.size() != data.size()
        || IntStream.range(0, data.size())
            .anyMatch(i -> !predictions.get(i).id().equals(data.bags().get(i).id()))) {
      throw new BadInputException(
          data.name()
              + ": expected the predictions of its "
              + data.size()
              + " bags in order, found "
              + predictions.size()
              + " of other bags");
    }
    return new Report(PredictionPage.html(model, data, predictions));
  }

  /** Which model did best in a cross-validation, and whether its lead may be chance. */
  public static Report ofComparison(Comparison comparison) {
    return new Report(ComparisonPage.html(comparison, comparison.setup()));
  }

  /** The trials of a search, and how each setting bears on the score. */
  public static Report ofTuning(Tuning tuning) {
    return new Report(TuningPage.html(tuning, tuning.best().recipe(), tuning.data()));
  }

  /** Each recording's motor units: their templates, some of their potentials, and their firings. */
  public static Report ofMotorUnits(MotorUnits units) {
    return new Report(MotorUnitsPage.html(units));
  }

  /** Writes the page to one file, atomically. The same result gives the same bytes. */
  public void write(Path file) {
    AtomicFiles.writeText(file, out -> out.write(html));
  }
}
