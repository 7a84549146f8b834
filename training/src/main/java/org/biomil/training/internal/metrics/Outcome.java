package org.biomil.training.internal.metrics;

import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.Bag;
import org.biomil.inference.Prediction;

/** A bag with its truth, and what a model that never saw it said. */
public record Outcome(Bag bag, Prediction prediction) {
  /** Pairs each bag with the prediction at its index. */
  public static List<Outcome> of(List<Bag> bags, List<Prediction> predictions) {
    return IntStream.range(0, bags.size())
        .mapToObj(i -> new Outcome(bags.get(i), predictions.get(i)))
        .toList();
  }
}
