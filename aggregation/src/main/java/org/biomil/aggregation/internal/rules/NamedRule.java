package org.biomil.aggregation.internal.rules;

import org.biomil.aggregation.Aggregate;
import org.biomil.aggregation.Aggregator;
import org.biomil.aggregation.Instances;

/** A rule with the text that it was parsed from, which is what settings and model files hold. */
public record NamedRule(String text, Aggregator rule) implements Aggregator {
  @Override
  public Aggregate aggregate(Instances instances) {
    return rule.aggregate(instances);
  }

  @Override
  public double neutralLogOdds(double bagSize) {
    return rule.neutralLogOdds(bagSize);
  }

  @Override
  public String toString() {
    return text;
  }
}
