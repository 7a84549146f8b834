package org.biomil.aggregation.internal.rules;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.biomil.aggregation.Aggregator;
import org.biomil.aggregation.Options;

/** The names of the built-in rules. */
public final class BuiltInRules {
  private BuiltInRules() {}

  /** How to build each rule, by name. */
  public static Map<String, Function<Options, Aggregator>> rules() {
    Map<String, Function<Options, Aggregator>> rules = new HashMap<>();
    rules.put("max", options -> RankRange.plain(new Ranks(1, 1)));
    rules.put("mean", options -> RankRange.plain(new Ranks(1, Ranks.ALL)));
    rules.put("top-k", options -> RankRange.of(Ranks.top(options), options));
    rules.put("rank-range", options -> RankRange.of(Ranks.of(options), options));
    rules.put("adaptive-average", AdaptiveAverage::of);
    rules.put("majority-vote", options -> new MajorityVote());
    rules.put("attention", options -> AttentionRule.of(options, false));
    rules.put("gated-attention", options -> AttentionRule.of(options, true));
    rules.put("noisy-or", options -> new NoisyOr(Ranks.of(options)));
    rules.put("isr", options -> new IntegratedSegmentation(Ranks.of(options)));
    rules.put("generalised-mean", o -> new GeneralisedMean(Ranks.of(o), Sharpness.of(o, 3)));
    rules.put("log-sum-exp", o -> new LogSumExp(Ranks.of(o), Sharpness.of(o, 10)));
    rules.put("noisy-and", NoisyAnd::of);
    rules.put("linear-softmax", options -> new LinearSoftmax(Ranks.of(options)));
    rules.put("exp-softmax", options -> new ExponentialSoftmax(Ranks.of(options)));
    rules.put("even-add", options -> new EvenAdd(Ranks.of(options)));
    rules.put("last", options -> new LastInstance());
    rules.put("vote", options -> new Vote());
    rules.put("bayes", options -> new BayesProduct());
    rules.put("mean-distance", options -> new MeanDistance());
    return rules;
  }
}
