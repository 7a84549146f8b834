package org.biomil.training.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.biomil.inference.internal.Decision;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.statistics.PlattScaling;

/**
 * Fits a {@link Decision}'s slope and offset to validation scores by maximum likelihood: Platt
 * scaling for yes-or-no classes, temperature scaling otherwise. A standard normal prior on the log
 * slope and the offset keeps a handful of bags, or perfectly separated ones, from moving it far.
 *
 * @param scores uncalibrated probabilities, one row per bag
 * @param truth 1 for each class that the bag has
 */
record Calibration(Target.Classes classes, List<double[]> scores, List<double[]> truth) {

  /** One case per bag, or with multi-label classes one per bag and class. */
  private List<PlattScaling.Case> cases() {
    List<PlattScaling.Case> cases = new ArrayList<>();
    for (int i = 0; i < scores.size(); i++) {
      double[] p = scores.get(i);
      if (classes.multiLabel()) {
        for (int c = 0; c < p.length; c++) {
          cases.add(PlattScaling.Case.binary(Decision.logit(p[c], 1 - p[c]), truth.get(i)[c]));
        }
      } else {
        cases.add(new PlattScaling.Case(Decision.logs(p), truth.get(i)));
      }
    }
    return cases;
  }

  /** For each class, the network's log odds beside the truth and the bags' {@code subjects}. */
  List<ClassEvidence> evidence(int[] subjects) {
    List<ClassEvidence> evidence = new ArrayList<>();
    for (int c = 0; c < classes.names().size(); c++) {
      double[] logits = new double[scores.size()];
      boolean[] has = new boolean[scores.size()];
      for (int i = 0; i < logits.length; i++) {
        double[] p = scores.get(i);
        logits[i] = Decision.logit(p[c], Decision.isBinary(classes) ? p[1 - c] : 1 - p[c]);
        has[i] = truth.get(i)[c] == 1;
      }
      evidence.add(new ClassEvidence(logits, has, subjects));
    }
    return evidence;
  }

  Decision fit() {
    if (truth.stream().allMatch(row -> Arrays.equals(row, truth.get(0)))) {
      return Decision.PLAIN;
    }
    PlattScaling fit =
        PlattScaling.fit(cases(), classes.multiLabel() || Decision.isBinary(classes), 1);
    return new Decision(fit.slope(), fit.offsets()[1], Decision.PLAIN.threshold());
  }
}
