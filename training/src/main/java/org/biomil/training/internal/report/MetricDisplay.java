package org.biomil.training.internal.report;

import java.util.List;
import java.util.Map;
import org.biomil.networks.internal.Target;
import org.biomil.training.Interval;
import org.biomil.training.internal.metrics.Metrics;
import org.biomil.training.internal.report.html.Formatting;

/**
 * A metric as a reader meets it.
 *
 * @param key its name in {@code --json} and in the Java API
 * @param unit follows the value; may be empty
 */
public record MetricDisplay(String key, String name, Form form, String unit, String meaning) {
  /** How a value is written. */
  public enum Form {
    /** A percentage. */
    SHARE,
    /** From 0 to 1, with three decimals. */
    SCORE,
    NUMBER
  }

  private static final List<MetricDisplay> OF_CLASSES =
      List.of(
          share("accuracy", "Accuracy", "Bags whose answer was right."),
          score(
              "auc",
              "AUC",
              "The chance that a bag with a class outranks one without; 0.5 is guessing."),
          score("f1", "F1", "The harmonic mean of sensitivity and precision."),
          share("sensitivity", "Sensitivity", "True cases that were found."),
          share("specificity", "Specificity", "Other bags that raised no alarm."),
          share("precision", "Precision", "Alarms that were true cases."),
          score("pr_auc", "Average precision", "The area under the precision-recall curve."),
          share(
              "balanced_accuracy", "Balanced accuracy", "The mean of the classes' sensitivities."),
          score(
              "class_accuracy_product",
              "Product of class accuracies",
              "Low if any one class does badly."),
          score("macro_f1", "Macro F1", "The mean of the classes' F1."),
          score(
              "calibration_error",
              "Calibration error",
              "The mean gap between a stated probability and how often it came true."),
          score(
              "event_f1",
              "Event F1",
              "F1 of single detections, matched to the reference within 150 ms, or 250 ms of an event that lasts."),
          share("event_sensitivity", "Event sensitivity", "Reference events that were detected."),
          share("event_precision", "Event precision", "Detections that were reference events."),
          score("episode_seconds_f1", "F1 over seconds", "F1 of the usable time in episodes."),
          share(
              "episode_seconds_sensitivity",
              "Sensitivity over seconds",
              "Time in reference episodes that was found."),
          share(
              "episode_seconds_precision",
              "Precision over seconds",
              "Time in found episodes that is in the reference."),
          score(
              "episode_f1",
              "Episode F1",
              "F1 of whole episodes, paired one to one if they overlap."),
          share(
              "episode_sensitivity", "Episode sensitivity", "Reference episodes that were found."),
          share(
              "episode_precision",
              "Episode precision",
              "Found episodes that are in the reference."));

  private static final List<MetricDisplay> OF_GRADES =
      List.of(
          number("mae", "Mean absolute error", "", "In the units of the labels."),
          number(
              "rmse", "Root mean square error", "", "Likewise, with more weight on large errors."),
          share(
              "inversions",
              "Inversions",
              "Pairs of bags whose estimates are in the wrong order; a tie counts as half."),
          share(
              "within_quarter_grade",
              "Within a quarter grade",
              "Estimates this close to their label."),
          share("within_half_grade", "Within half a grade", "Estimates this close to their label."),
          share("within_one_grade", "Within one grade", "Estimates this close to their label."),
          share("coverage", "Interval coverage", "Labels that lie inside their bag's interval."),
          number("interval_width", "Mean interval width", "", "In the units of the labels."),
          share("accuracy", "Right grade", "Bags whose nearest grade is that of their label."),
          score("spearman", "Rank correlation", "Spearman's, of estimates and labels."),
          score(
              "kappa",
              "Weighted kappa",
              "Cohen's, of the nearest grades, with quadratic weights."));

  private static final List<MetricDisplay> OF_BEATS =
      List.of(
          score("f1", "Beat F1", "The harmonic mean of precision and recall, within 150 ms."),
          share("precision", "Precision", "Found beats that are in the reference."),
          share("recall", "Recall", "Reference beats that were found, in the usable time."),
          number("mae", "Heart-rate error", " bpm", "The mean absolute error of one-minute rates."),
          share(
              "unrated_minutes",
              "Minutes without a rate",
              "Usable minutes in which no interval was found."),
          share("coverage", "Usable time", "Time in which the model gave an answer."),
          share(
              "recall_all_time",
              "Recall in all time",
              "Recall with the unusable time counted too."),
          number(
              "interval_error_ms",
              "Interval error",
              " ms",
              "The mean absolute error of the time between two beats."),
          number("bias", "Bias", " bpm", "The mean of beat-to-beat rate minus reference."),
          number(
              "loa_lower",
              "Lower limit of agreement",
              " bpm",
              "The bias minus 1.96 standard deviations."),
          number(
              "loa_upper",
              "Upper limit of agreement",
              " bpm",
              "The bias plus 1.96 standard deviations."),
          score("correlation", "Correlation", "Pearson's, of beat-to-beat rate and reference."),
          number(
              "delay_ms", "Sensor delay", " ms", "How long after the reference a beat is found."));

  /** The metric {@code key}, whose meaning may depend on the target. */
  static MetricDisplay of(Target target, String key) {
    List<MetricDisplay> known =
        target instanceof Target.Classes
            ? OF_CLASSES
            : target instanceof Target.Grades ? OF_GRADES : OF_BEATS;
    return known.stream()
        .filter(figure -> figure.key.equals(key))
        .findFirst()
        .orElseGet(() -> ofOneLabel(key));
  }

  private static MetricDisplay ofOneLabel(String key) {
    if (key.equals(Metrics.USABLE_SHARE)) {
      return share(key, "Usable time", "Time that was not flat, missing, pinned or unreadable.");
    }
    if (key.equals(Metrics.UNUSABLE_BAGS)) {
      return number(
          key, "Unusable bags", "", "Bags without an answer. No other figure counts them.");
    }
    String label = Formatting.label(key.substring(key.indexOf('_') + 1));
    if (key.startsWith("f1_")) {
      return score(key, "F1 of " + label, "");
    }
    if (key.startsWith("precision_")) {
      return share(key, "Precision of " + label, "");
    }
    return key.startsWith("recall_")
        ? share(key, "Recall of " + label, "")
        : number(key, Formatting.name(key), "", "");
  }

  private static MetricDisplay share(String key, String name, String meaning) {
    return new MetricDisplay(key, name, Form.SHARE, "", meaning);
  }

  private static MetricDisplay score(String key, String name, String meaning) {
    return new MetricDisplay(key, name, Form.SCORE, "", meaning);
  }

  private static MetricDisplay number(String key, String name, String unit, String meaning) {
    return new MetricDisplay(key, name, Form.NUMBER, unit, meaning);
  }

  /** The name for the middle of a sentence. */
  String inSentence() {
    return Character.isLowerCase(name.charAt(1))
        ? Character.toLowerCase(name.charAt(0)) + name.substring(1)
        : name;
  }

  /** This figure among {@code metrics}; NaN if they lack it. */
  double in(Map<String, Double> metrics) {
    return metrics.getOrDefault(key, Double.NaN);
  }

  String format(Map<String, Double> metrics) {
    return format(in(metrics));
  }

  String format(double value) {
    return Double.isNaN(value) ? Formatting.UNDEFINED : bare(value) + unit;
  }

  /** Empty if the interval is unknown, or a single value, which would claim a false certainty. */
  String format(Interval interval) {
    return interval.lower() < interval.upper()
        ? bare(interval.lower()) + " to " + format(interval.upper())
        : "";
  }

  private String bare(double value) {
    return switch (form) {
      case SHARE -> Formatting.percent(value);
      case SCORE -> Formatting.fixed(value, 3);
      case NUMBER ->
          unit.isEmpty() || Math.abs(value) >= 1
              ? Formatting.number(value)
              : Formatting.fixed(value, 2);
    };
  }
}
