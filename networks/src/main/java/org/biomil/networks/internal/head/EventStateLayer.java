package org.biomil.networks.internal.head;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.biomil.aggregation.Tensor;
import org.biomil.aggregation.internal.autodiff.Scope;
import org.biomil.aggregation.internal.layer.BagFormula;
import org.biomil.aggregation.internal.layer.FormulaOutputLayer;
import org.biomil.aggregation.internal.layer.Link;
import org.biomil.data.BadInputException;
import org.nd4j.shade.jackson.annotation.JsonCreator;
import org.nd4j.shade.jackson.annotation.JsonProperty;

/**
 * Pooling for classes that may be events, states or both. Each instance gives each finding an event
 * score e and a state score s, and the bag's log odds against the normal class are {@code max(e) +
 * mean(s)}. Training decides how much each term carries.
 *
 * <p>The loss is the cross-entropy of that, plus the cross-entropy of {@code log(mean(exp(e)))}
 * alone. The second term makes e find the events, which s could otherwise count for it, and gives
 * every instance a gradient, without which a maximum can stay on the wrong instances for good.
 *
 * <p>For a class of events, the instance with the greatest e has the bag's log odds, and the others
 * less by what their e lacks. The first {@link #LIFT} of that hardly counts: one event in a bag
 * makes others likelier, and a maximum never had to learn more than the clearest. For a state the
 * log odds are {@code e + s}, shifted so that their mean is the bag's.
 *
 * <p>The input's channels may form several branches. Each has its own perceptron and its own loss,
 * so one that learns the training bags by heart does not starve the others. {@link #MIX}, {@link
 * #SHARE} and {@link #LIFT} have no gradient; they are set after training.
 */
public final class EventStateLayer extends FormulaOutputLayer {
  /** The parameter with each branch's weight in the log odds. */
  public static final String MIX = "mix";

  /** The parameter with the share of a positive bag's instances that carry each finding. */
  public static final String SHARE = "share";

  /** The parameter with the log of how much commoner each finding's events are in its own bags. */
  public static final String LIFT = "lift";

  /** The slope within {@link #LIFT}, which keeps the instances in order. */
  private static final double LEAK = 0.1;

  /** A finding whose share is above this is a state. */
  public static final double STATE_SHARE = 0.7;

  /** The side output with the bag's log odds of each finding, branch after branch. */
  public static final String BRANCH_BAGS = "branch-bags";

  /** Likewise the mean of {@code e + s}: the part of those that all instances carry. */
  public static final String BRANCH_MEANS = "branch-means";

  /**
   * The input's channels {@code from} up to {@code to}, and their perceptron.
   *
   * @param hidden the sizes of its ReLU layers
   */
  public record Branch(int from, int to, List<Integer> hidden) implements Serializable {
    /** Checks the sizes. */
    public Branch {
      if (from < 0) {
        throw new BadInputException("expected a first channel from 0, found " + from);
      }
      checkSize("the channels of a branch", (long) to - from);
      hidden = List.copyOf(hidden);
      hidden.forEach(size -> checkSize("hidden units", size));
    }
  }

  /** One branch's scores, or the weighted sum of all. */
  private record Terms(Tensor event, Tensor state, Tensor bag) {
    Terms times(Tensor weight) {
      return new Terms(event.times(weight), state.times(weight), bag.times(weight));
    }

    /** {@code log(mean(exp(e)))}, through which every instance gets a gradient. */
    Tensor smoothEvent() {
      return event.logSumExp().minus(event.count().log());
    }

    Terms plus(Terms other) {
      return new Terms(event.plus(other.event), state.plus(other.state), bag.plus(other.bag));
    }
  }

  @JsonProperty private final Link link;
  @JsonProperty private final List<Branch> branches;
  @JsonProperty private final double hiddenDropout;

  /** A layer whose softmax, if {@code link} is one, has the normal class first. */
  @JsonCreator
  public EventStateLayer(
      @JsonProperty("link") Link link,
      @JsonProperty("branches") List<Branch> branches,
      @JsonProperty("hiddenDropout") double hiddenDropout) {
    super(branches.stream().mapToInt(Branch::to).max().orElse(0));
    if (branches.isEmpty() || branches.size() > BagFormula.MAX_PARTS) {
      throw new BadInputException("expected 1 to " + BagFormula.MAX_PARTS + " branches");
    }
    this.link = link;
    this.branches = List.copyOf(branches);
    this.hiddenDropout = checkDropout(hiddenDropout);
    setNOut(link.outputs());
  }

  /** The logits of the mixture, then of each branch, then of each branch's event scores alone. */
  @Override
  protected Tensor define(Scope scope, Tensor x) {
    return pool(scope, b -> scores(scope.within("branch" + b), x, branches.get(b)), true);
  }

  /** The branches, in the order of their parameters. */
  public List<Branch> branches() {
    return branches;
  }

  /** Whether training drops hidden units. */
  public boolean drops() {
    return hiddenDropout > 0;
  }

  /**
   * As {@link #define}, from each branch's event scores and then state scores. Unless {@code
   * forLoss}, it ends after the mixture's logits.
   */
  Tensor pool(Scope scope, IntFunction<Tensor> scores, boolean forLoss) {
    int findings = findings();
    double[] even = new double[branches.size()];
    Arrays.fill(even, 1.0 / even.length);
    Tensor mix = scope.vector(MIX, even);
    Tensor share = scope.vector(SHARE, new double[findings]);
    Tensor lift = scope.vector(LIFT, new double[findings]);
    List<Terms> all = new ArrayList<>();
    for (int b = 0; b < branches.size(); b++) {
      Tensor both = scores.apply(b);
      Tensor event = both.slice(0, findings);
      Tensor state = both.slice(findings, 2 * findings);
      all.add(new Terms(event, state, event.max().plus(state.mean())));
    }
    scope.report(BRANCH_BAGS, () -> join(all.stream().map(Terms::bag).toList()));
    scope.report(
        BRANCH_MEANS, () -> join(all.stream().map(t -> t.event().plus(t.state()).mean()).toList()));
    scope.report(
        BagFormula.INSTANCES, () -> link.probabilities(instances(mixed(all, mix), share, lift)));
    Tensor bag = all.get(0).bag().times(mix.slice(0, 1));
    for (int b = 1; b < all.size(); b++) {
      bag = bag.plus(all.get(b).bag().times(mix.slice(b, b + 1)));
    }
    Tensor logits = logits(bag);
    if (!link.exclusive()) {
      scope.report(BagFormula.COMPLEMENTS, () -> logits.negate().sigmoid());
      scope.report(
          BagFormula.INSTANCE_COMPLEMENTS,
          () -> instances(mixed(all, mix), share, lift).negate().sigmoid());
    }
    return !forLoss
        ? logits
        : logits
            .concat(join(all.stream().map(terms -> logits(terms.bag())).toList()))
            .concat(join(all.stream().map(terms -> logits(terms.smoothEvent())).toList()));
  }

  private int findings() {
    return link.outputs() - (link.exclusive() ? 1 : 0);
  }

  private Tensor scores(Scope scope, Tensor x, Branch branch) {
    Tensor features = branches.size() == 1 ? x : x.slice(branch.from(), branch.to());
    for (int i = 0; i < branch.hidden().size(); i++) {
      features = scope.rectified("hidden" + i, features, branch.hidden().get(i));
    }
    return scope.dense("scores", scope.dropout(features, hiddenDropout), 2 * findings());
  }

  private static Terms mixed(List<Terms> all, Tensor mix) {
    Terms sum = all.get(0).times(mix.slice(0, 1));
    for (int b = 1; b < all.size(); b++) {
      sum = sum.plus(all.get(b).times(mix.slice(b, b + 1)));
    }
    return sum;
  }

  private Tensor instances(Terms terms, Tensor share, Tensor lift) {
    Tensor local = terms.event().plus(terms.state());
    Tensor asState = local.minus(local.mean()).plus(terms.bag());
    Tensor lack = terms.event().negate().plus(terms.event().max());
    Tensor asEvent =
        lack.times(LEAK).plus(lack.minus(lift).relu().times(1 - LEAK)).negate().plus(terms.bag());
    return logits(share.above(STATE_SHARE).choose(asState, asEvent));
  }

  /** In a softmax the normal class comes first, at 0. */
  private Tensor logits(Tensor findings) {
    return link.exclusive() ? findings.slice(0, 1).times(0).concat(findings) : findings;
  }

  private static Tensor join(List<Tensor> parts) {
    return parts.stream().reduce(Tensor::concat).orElseThrow();
  }

  private Tensor part(Tensor defined, int index) {
    return defined.slice(index * link.outputs(), (index + 1) * link.outputs());
  }

  @Override
  protected Tensor activate(Tensor defined) {
    return link.probabilities(part(defined, 0));
  }

  /** The mean over the branches of their two cross-entropies. */
  @Override
  protected Tensor loss(Tensor defined, Tensor labels) {
    Tensor sum = link.loss(part(defined, 1), labels);
    for (int p = 2; p <= 2 * branches.size(); p++) {
      sum = sum.plus(link.loss(part(defined, p), labels));
    }
    return sum.times(1.0 / branches.size());
  }
}
