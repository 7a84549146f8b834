package org.biomil.aggregation.internal.layer;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.biomil.aggregation.Aggregator;
import org.biomil.aggregation.Aggregators;
import org.biomil.aggregation.Tensor;
import org.biomil.aggregation.internal.autodiff.Scope;
import org.biomil.aggregation.internal.rules.NamedRule;
import org.biomil.data.BadInputException;

/**
 * The formula from instance features to bag logits: hidden layers, classifier maps, and the global
 * aggregation of those.
 *
 * @param rules one per classifier map
 * @param global the rule over the maps, if there are several
 * @param bagSize the usual number of instances
 */
public record BagFormula(
    Link link,
    List<String> rules,
    String global,
    List<Integer> hidden,
    double dropout,
    Level level,
    Recurrence recurrence,
    double bagSize)
    implements Serializable {

  /** The name of the side output with the instances' probabilities. */
  public static final String INSTANCES = "instances";

  /** Of sigmoids, one minus {@link #INSTANCES}, with the digits that subtracting would lose. */
  public static final String INSTANCE_COMPLEMENTS = "instance-complements";

  /** Likewise one minus each bag's probabilities. */
  public static final String COMPLEMENTS = "complements";

  /** The name of the side output with the attention weights. */
  public static final String WEIGHTS = "weights";

  /** The name of the side output with each instance's last hidden layer. */
  public static final String HIDDEN = "hidden";

  /** The most classifier maps, and the most hidden layers. */
  public static final int MAX_PARTS = 64;

  /** Beyond this a probability is 0 or 1 in any precision, and sums of logits stay finite. */
  private static final double LARGEST_LOGIT = 1e4;

  /** Checks the sizes and the rules. */
  public BagFormula {
    if (rules.isEmpty() || rules.size() > MAX_PARTS || hidden.size() > MAX_PARTS) {
      throw new BadInputException(
          "expected 1 to "
              + MAX_PARTS
              + " classifier maps and at most as many hidden layers, found "
              + rules.size()
              + " and "
              + hidden.size());
    } else if (!(bagSize >= 1)) {
      throw new BadInputException("expected a bag size of 1 or more, found " + bagSize);
    } else if (level == Level.EMBEDDINGS && recurrence != Recurrence.NONE) {
      throw new BadInputException(
          "recurrent regression needs scores to be aggregated, not embeddings");
    }
    rules = List.copyOf(rules);
    hidden = List.copyOf(hidden);
    rules.forEach(Aggregators::parse);
    Aggregators.parse(global);
    hidden.forEach(size -> FormulaLayer.checkSize("hidden units", size));
    FormulaLayer.checkDropout(dropout);
  }

  /** The public enum of this name, constant for constant. Model files hold the names. */
  public enum Level {
    SCORES,
    EMBEDDINGS,
    LOGITS
  }

  /** Likewise. */
  public enum Recurrence {
    NONE,
    SCALAR,
    VECTOR,
    MATRIX
  }

  /** One classifier map's result. */
  private record ClassifierMap(
      Tensor bag, Supplier<Tensor> logits, Optional<Supplier<Tensor>> attention) {}

  /** Each bag's logits. Reports {@link #INSTANCES} and, under attention, {@link #WEIGHTS}. */
  public Tensor logits(Scope scope, Tensor x) {
    Tensor features = x;
    for (int i = 0; i < hidden.size(); i++) {
      features = scope.dropout(scope.rectified("hidden" + i, features, hidden.get(i)), dropout);
    }
    Tensor last = features;
    scope.report(HIDDEN, () -> last);
    List<ClassifierMap> maps = new ArrayList<>();
    for (int m = 0; m < rules.size(); m++) {
      maps.add(map(scope.within("map" + m), Aggregators.parse(rules.get(m)), features));
    }
    reportMean(scope, INSTANCES, probabilities(maps, 1));
    reportMean(scope, WEIGHTS, maps.stream().flatMap(map -> map.attention().stream()).toList());
    Tensor logits = maps.size() == 1 ? maps.get(0).bag() : global(scope, maps);
    if (!link.exclusive()) {
      reportMean(scope, INSTANCE_COMPLEMENTS, probabilities(maps, -1));
      scope.report(COMPLEMENTS, () -> logits.negate().sigmoid());
    }
    return logits;
  }

  private List<Supplier<Tensor>> probabilities(List<ClassifierMap> maps, int sign) {
    return maps.stream()
        .<Supplier<Tensor>>map(map -> () -> link.probabilities(map.logits().get().times(sign)))
        .toList();
  }

  private Tensor global(Scope scope, List<ClassifierMap> maps) {
    Tensor bags = scope.stack(maps.stream().map(ClassifierMap::bag).toList());
    return new Pooling(
            Aggregators.parse(global), link, bags, link.probabilities(bags), scope.within("global"))
        .logits();
  }

  private ClassifierMap map(Scope scope, Aggregator rule, Tensor features) {
    if (level == Level.EMBEDDINGS && NamedRule.isMaximum(rule)) {
      // As below, in one operation for a dozen.
      return new ClassifierMap(
          regress(scope, features.max(), 0), () -> regress(scope, features, 0), Optional.empty());
    } else if (level == Level.EMBEDDINGS) {
      Link each = new Link(features.channels(), List.of());
      Pooling pooling = new Pooling(rule, each, features, features, scope.within("rule"));
      return new ClassifierMap(
          regress(scope, pooling.embedding(), 0),
          () -> regress(scope, features, 0),
          pooling.attention());
    }
    Tensor own =
        level == Level.LOGITS ? features : regress(scope, features, rule.neutralLogOdds(bagSize));
    if (own.channels() != link.outputs()) {
      throw new BadInputException(
          "expected " + link.outputs() + " logits per instance, found " + own.channels());
    }
    Tensor logits =
        (recurrence == Recurrence.NONE ? own : recur(scope, own))
            .clip(-LARGEST_LOGIT, LARGEST_LOGIT);
    Pooling pooling = new Pooling(rule, link, logits, features, scope.within("rule"));
    return new ClassifierMap(pooling.logits(), () -> logits, pooling.attention());
  }

  private Tensor regress(Scope scope, Tensor features, double start) {
    return scope
        .linear("w", features, link.outputs())
        .plus(scope.vector("b", link.forPrioritised(start)));
  }

  /** Eq. 28. The state is the previous instance's probabilities, followed by its logits. */
  private Tensor recur(Scope scope, Tensor own) {
    int c = link.outputs();
    Tensor states =
        scope.scan(
            own,
            2 * c,
            (state, x) -> {
              Tensor previous = state.slice(0, c);
              Tensor carried =
                  recurrence == Recurrence.MATRIX
                      ? scope.linear("recurrent", previous, c)
                      : previous.times(
                          scope.vector(
                              "recurrent", new double[recurrence == Recurrence.VECTOR ? c : 1]));
              Tensor logits = x.plus(carried);
              return link.probabilities(logits).concat(logits);
            });
    return states.slice(c, 2 * c);
  }

  private static void reportMean(Scope scope, String name, List<Supplier<Tensor>> parts) {
    if (!parts.isEmpty()) {
      scope.report(
          name,
          () ->
              parts.stream()
                  .map(Supplier::get)
                  .reduce(Tensor::plus)
                  .orElseThrow()
                  .times(1.0 / parts.size()));
    }
  }
}
