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

  /** Whether {@code rule} takes the highest instance alone. */
  public static boolean isMaximum(Aggregator rule) {
    return rule instanceof NamedRule named
        && named.rule instanceof RankRange range
        && range.ranks().m2() == 1
        && !range.learn();
  }

  @Override
  public String toString() {
    return text;
  }
}
