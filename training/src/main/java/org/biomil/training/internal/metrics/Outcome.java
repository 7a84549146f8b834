package org.biomil.training.internal.metrics;

import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.Bag;
import org.biomil.inference.Prediction;
import org.biomil.inference.internal.ScoredBag;

/** A bag with its truth, and what a model that never saw it said. */
public record Outcome(Bag bag, Prediction prediction) {
  /** Whether there is an answer, which a bag with too little usable signal lacks. */
  public boolean answered() {
    return !(prediction instanceof ScoredBag scored) || scored.scores().answered();
  }

  /** Those that are {@link #answered()}. */
  public static List<Outcome> withAnswers(List<Outcome> outcomes) {
    return outcomes.stream().filter(Outcome::answered).toList();
  }

  /** Whether any bag has a label. */
  public static boolean anyLabelled(List<Outcome> outcomes) {
    return outcomes.stream().anyMatch(outcome -> outcome.bag.label().isPresent());
  }

  /** Pairs each bag with the prediction at its index. */
  public static List<Outcome> of(List<Bag> bags, List<Prediction> predictions) {
    return IntStream.range(0, bags.size())
        .mapToObj(i -> new Outcome(bags.get(i), predictions.get(i)))
        .toList();
  }
}
