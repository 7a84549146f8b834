package org.biomil.networks.lpanet;

import java.util.DoubleSummaryStatistics;
import java.util.Map;
import org.biomil.networks.internal.Concentration;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.onnx.Wire;

/**
 * Under {@code event-state}, a bag's log odds of a finding are the greatest of its instances' for
 * an event and their mean for a state. Each method has its ONNX form beside it, on {@code [batch,
 * rows, classes]}.
 *
 * @param concentrations empty under any other rule
 */
record FindingOdds(Target.Classes classes, Map<String, Concentration> concentrations) {
  boolean applies() {
    return !concentrations.isEmpty();
  }

  /**
   * The instances, shifted in log odds so that they pool to {@code bag}. Members that mark one
   * event at neighbouring instances would otherwise average to less than any of them gives it.
   */
  double[][] align(double[][] rows, double[] bag) {
    double[][] logs = new double[rows.length][];
    for (int t = 0; t < rows.length; t++) {
      logs[t] = logOdds(rows[t]);
    }
    double[] pooled = pooled(logs);
    double[] wanted = logOdds(bag);
    for (double[] row : logs) {
      for (int c = 0; c < row.length; c++) {
        row[c] = row[c] + wanted[c] - pooled[c];
      }
      toProbabilities(row);
    }
    return logs;
  }

  Wire align(Wire rows, Wire bag) {
    Wire logs = logOdds(rows);
    return probabilities(logs.plus(logOdds(bag)).minus(pooled(logs)));
  }

  private double[] pooled(double[][] logs) {
    double[] pooled = new double[classes.names().size()];
    for (int c = 0; c < pooled.length; c++) {
      DoubleSummaryStatistics column = new DoubleSummaryStatistics();
      for (double[] row : logs) {
        column.accept(row[c]);
      }
      pooled[c] = isState(classes.names().get(c)) ? column.getAverage() : column.getMax();
    }
    return pooled;
  }

  private Wire pooled(Wire logs) {
    double[] states = classes.names().stream().mapToDouble(name -> isState(name) ? 1 : 0).toArray();
    return logs.mean(1).where(logs.constant(states, states.length).above(0), logs.max(1));
  }

  private boolean isState(String name) {
    Concentration own = concentrations.get(name);
    return own != null && own.state();
  }

  /** Against the normal class or, with several labels, each against its absence. */
  private double[] logOdds(double[] p) {
    double[] logs = new double[p.length];
    for (int c = 0; c < p.length; c++) {
      double rest = classes.multiLabel() ? 1 - p[c] : p[0];
      logs[c] = Math.log(Math.max(p[c], floor()) / Math.max(rest, floor()));
    }
    return logs;
  }

  private Wire logOdds(Wire p) {
    Wire rest = classes.multiLabel() ? p.like(1).minus(p) : p.slice(2, 0, 1);
    return p.atLeast(floor()).over(rest.atLeast(floor())).apply("Log");
  }

  /** One minus a probability keeps fewer digits than the normal class's own probability. */
  private double floor() {
    return classes.multiLabel() ? 1e-12 : 1e-30;
  }

  private void toProbabilities(double[] logs) {
    double sum = 0;
    for (int c = 0; c < logs.length; c++) {
      logs[c] = Math.exp(logs[c]);
      sum += logs[c];
    }
    for (int c = 0; c < logs.length; c++) {
      logs[c] /= classes.multiLabel() ? 1 + logs[c] : sum;
    }
  }

  private Wire probabilities(Wire logs) {
    Wire odds = logs.apply("Exp");
    return odds.over(classes.multiLabel() ? odds.plus(1) : odds.sum(2));
  }
}
