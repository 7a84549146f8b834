package org.biomil.inference;

import java.util.Map;

/** A class or a value, for a bag or for one instance. Only biomil implements this interface. */
public interface Estimate {
  /**
   * The predicted class, several joined by {@code |} for multi-label data, or the nearest grade.
   * Empty for a heart rate, and for a bag with too little usable signal.
   */
  String label();

  /** Each class's probability, in the model's order; empty for a value. */
  Map<String, Double> probabilities();

  /** The estimate in the label's units, or the heart rate per minute; NaN for classes. */
  double value();

  /** The lower end of the value's interval; NaN if there is none. */
  double lower();

  /** The upper end of the value's interval; NaN if there is none. */
  double upper();
}
