package org.biomil.aggregation.internal.layer;

import java.util.Optional;
import java.util.function.Supplier;
import org.biomil.aggregation.Aggregate;
import org.biomil.aggregation.Aggregator;
import org.biomil.aggregation.Instances;
import org.biomil.aggregation.Parameters;
import org.biomil.aggregation.Tensor;
import org.biomil.aggregation.internal.autodiff.TensorNode;
import org.biomil.aggregation.internal.rules.Ranks;

/** One rule applied to a batch, and its extension to a softmax and to embeddings. */
final class Pooling {

  private final Link link;
  private final Tensor logits;
  private final Instances instances;
  private final Aggregate result;

  private record Batch(Tensor logOdds, Tensor features, Parameters parameters, boolean contested)
      implements Instances {}

  Pooling(Aggregator rule, Link link, Tensor logits, Tensor features, Parameters parameters) {
    this.link = link;
    this.logits = logits;
    instances =
        new Batch(link.logOdds(this.logits), features, parameters, link.prioritised().size() > 1);
    result = rule.aggregate(instances);
  }

  /** Each bag's logits. */
  Tensor logits() {
    return link.exclusive() ? Link.logSoftmax(classScores()) : logOdds();
  }

  /** Each bag's embedding: a weighted mean where the rule is one, else the pooled log-odds. */
  Tensor embedding() {
    return logWeights().map(w -> softmax(w).times(logits).sum()).orElseGet(this::logOdds);
  }

  /** The attention weights, which add up to 1 in each bag; the mean if there are several. */
  Optional<Supplier<Tensor>> attention() {
    if (result instanceof Aggregate.Attention attention) {
      Tensor w = attention.logWeights();
      return Optional.of(() -> softmax(w).sumChannels().times(1.0 / w.channels()));
    }
    return Optional.empty();
  }

  private Optional<Tensor> logWeights() {
    if (result instanceof Aggregate.Average average) {
      return Optional.of(average.logWeights());
    } else if (result instanceof Aggregate.Elected elected) {
      return Optional.of(elected.logWeights());
    } else if (result instanceof Aggregate.Attention attention) {
      return Optional.of(attention.logWeights());
    }
    return Optional.empty();
  }

  /** The bag's log-odds of each class on its own. */
  private Tensor logOdds() {
    Tensor logOdds;
    if (result instanceof Aggregate.Odds odds) {
      logOdds = odds.logOdds();
    } else if (result instanceof Aggregate.Evidence evidence) {
      logOdds = evidence.present().minus(evidence.absent());
    } else {
      logOdds = instances.meanLogOdds(logWeights().orElseThrow());
    }
    if (((TensorNode) logOdds).extent != TensorNode.Extent.BAG
        || logOdds.channels() != link.outputs()) {
      throw new IllegalArgumentException(
          "expected the rule to give "
              + link.outputs()
              + " values per bag, found "
              + logOdds.channels()
              + " with extent "
              + ((TensorNode) logOdds).extent);
    }
    return logOdds;
  }

  /** The logarithms of the class probabilities of a softmax, before they are renormalised. */
  private Tensor classScores() {
    if (result instanceof Aggregate.Evidence evidence) {
      return evidence.present();
    } else if (result instanceof Aggregate.Attention attention) {
      return logMean(attention.logWeights());
    } else if (result instanceof Aggregate.Elected elected) {
      return logMean(ofWinner(elected.logWeights(), elected.votes()));
    } else if (result instanceof Aggregate.Odds odds) {
      Tensor lead = new Ranks(odds.rank(), odds.rank()).logWeights(instances);
      Tensor others = logMean(ofWinner(lead, logOdds()));
      return logits.constant(link.forPrioritised(1)).choose(logOdds().logSigmoid(), others);
    }
    return logMean(ofWinner(logWeights().orElseThrow(), logOdds()));
  }

  private Tensor logMean(Tensor logWeights) {
    return Link.logSoftmax(logits)
        .plus(logWeights)
        .logSumExp()
        .minus(spread(logWeights).logSumExp());
  }

  /** The channel of {@code values} of the prioritised class with the best score, or the first. */
  private Tensor ofWinner(Tensor values, Tensor scores) {
    if (values.channels() == 1) {
      return values;
    }
    int first = link.prioritised().get(0);
    Tensor chosen = values.slice(first, first + 1);
    Tensor best = scores.detach().slice(first, first + 1);
    for (int j : link.prioritised().subList(1, link.prioritised().size())) {
      Tensor score = scores.detach().slice(j, j + 1);
      Tensor better = score.above(best);
      chosen = better.choose(values.slice(j, j + 1), chosen);
      best = better.choose(score, best);
    }
    return chosen;
  }

  private Tensor softmax(Tensor logWeights) {
    Tensor w = spread(logWeights);
    Tensor shares = w.minus(w.detach().max()).exp();
    return shares.over(shares.sum());
  }

  /** A rule may give one weight for all instances. */
  private Tensor spread(Tensor x) {
    return ((TensorNode) x).extent == TensorNode.Extent.INSTANCE
        ? x
        : x.plus(logits.position().times(0));
  }
}
