package org.biomil.inference.internal;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.biomil.inference.Estimate;
import org.biomil.networks.internal.Target;

/** One row of a network's scores, read as the target and the decision say. */
abstract class RowEstimate implements Estimate {
  final Target target;
  final Decision decision;
  private final double[] row;

  RowEstimate(Target target, Decision decision, double[] raw) {
    this.target = target;
    this.decision = decision;
    row =
        raw.length > 0 && target instanceof Target.Classes classes
            ? decision.calibrate(classes, raw)
            : raw;
  }

  @Override
  public String label() {
    if (row.length == 0) {
      return "";
    }
    if (target instanceof Target.Classes classes) {
      return decision.label(classes, row);
    }
    if (target instanceof Target.Grades grades) {
      return grades.names().get(grades.nearest(value()));
    }
    return "";
  }

  @Override
  public Map<String, Double> probabilities() {
    Map<String, Double> probabilities = new LinkedHashMap<>();
    if (target instanceof Target.Classes classes) {
      for (int c = 0; c < row.length; c++) {
        probabilities.put(classes.names().get(c), row[c]);
      }
    }
    return Collections.unmodifiableMap(probabilities);
  }

  @Override
  public double value() {
    return number(0);
  }

  @Override
  public double lower() {
    return number(1);
  }

  @Override
  public double upper() {
    return number(2);
  }

  private double number(int column) {
    return target instanceof Target.Classes || column >= row.length ? Double.NaN : row[column];
  }

  @Override
  public String toString() {
    if (row.length == 0) {
      return "no prediction";
    }
    return target instanceof Target.Classes
        ? label() + " " + probabilities()
        : value() + " [" + lower() + ", " + upper() + "]";
  }
}
