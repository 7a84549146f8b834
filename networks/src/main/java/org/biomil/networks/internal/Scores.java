package org.biomil.networks.internal;

import java.util.List;
import java.util.Map;
import org.biomil.data.Event;
import org.biomil.data.Span;

/**
 * A network's uncalibrated answer for one bag.
 *
 * @param bag for {@link Target.Classes}, one probability per class; otherwise the estimate,
 *     optionally followed by the lower and upper ends of its interval
 * @param events in time order. For classes these are candidates scored by class probability, and
 *     the model keeps those that pass its threshold
 * @param unusable stretches about which the network says nothing
 * @param measures further figures by name, which become columns of the predictions
 */
public record Scores(
    double[] bag,
    Instances instances,
    List<Event> events,
    List<Span> unusable,
    Map<String, Double> measures) {

  /** Scores without events, unusable stretches or further measures. */
  public static Scores of(double[] bag, Instances instances) {
    return new Scores(bag, instances, List.of(), List.of(), Map.of());
  }

  /** No answer, as too little of the signal can be read. */
  public static Scores none(List<Span> unusable) {
    return new Scores(new double[0], Instances.of(new double[0][]), List.of(), unusable, Map.of());
  }

  /** Whether there is an answer for the bag. */
  public boolean answered() {
    return bag.length > 0;
  }

  /**
   * The local answers.
   *
   * @param scores one row per instance, laid out as {@link Scores#bag}
   * @param starts seconds from the start of the recording; empty for feature vectors
   * @param ends likewise
   * @param weights attention weights; empty if the aggregation has none
   * @param measures further columns by name, one value per instance
   */
  public record Instances(
      double[][] scores,
      double[] starts,
      double[] ends,
      double[] weights,
      Map<String, double[]> measures) {

    /** Instances without times, weights or further measures. */
    public static Instances of(double[][] scores) {
      return new Instances(scores, new double[0], new double[0], new double[0], Map.of());
    }
  }
}
