package org.biomil.training.internal.metrics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.biomil.networks.internal.Target;

/** Outcomes seen as one class against the rest, with one entry per bag in each array. */
public record OneVersusRest(
    String name, double[] probabilities, boolean[] truth, boolean[] called) {
  /** Every class of {@code classes}, in order. */
  public static List<OneVersusRest> all(Target.Classes classes, List<Outcome> outcomes) {
    int count = outcomes.size();
    List<OneVersusRest> all = new ArrayList<>();
    for (String name : classes.names()) {
      all.add(new OneVersusRest(name, new double[count], new boolean[count], new boolean[count]));
    }
    for (int i = 0; i < count; i++) {
      double[] truth = classes.indicators(outcomes.get(i).bag());
      var probabilities = outcomes.get(i).prediction().probabilities();
      List<String> called = Arrays.asList(outcomes.get(i).prediction().label().split("\\|", -1));
      for (int c = 0; c < truth.length; c++) {
        OneVersusRest one = all.get(c);
        // A fold's model may lack a class that is rare in the whole data set.
        one.probabilities[i] = probabilities.getOrDefault(one.name, 0.0);
        one.truth[i] = truth[c] == 1;
        one.called[i] = called.contains(one.name);
      }
    }
    return all;
  }

  /** The counts at the model's own threshold. */
  public ConfusionCounts counts() {
    double[] cells = new double[4];
    for (int i = 0; i < truth.length; i++) {
      cells[(called[i] ? 0 : 2) + (truth[i] ? 0 : 1)]++;
    }
    return new ConfusionCounts(cells[0], cells[1], cells[2], cells[3]);
  }

  /** The counts at every threshold. */
  public Ranking ranking() {
    return Ranking.of(probabilities, truth);
  }

  /** Stated against observed frequencies. */
  public Reliability reliability() {
    return Reliability.of(probabilities, truth);
  }
}
