package org.biomil.losses;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.nd4j.autodiff.samediff.SDVariable;
import org.nd4j.autodiff.samediff.SameDiff;
import org.nd4j.shade.jackson.annotation.JsonCreator;
import org.nd4j.shade.jackson.annotation.JsonInclude;
import org.nd4j.shade.jackson.annotation.JsonProperty;

/**
 * A weighted sum of losses that reports each term. Distribution restoration is {@code
 * WeightedLoss.of(1, slack).plus(1, mmd).plus(0.01, kurtosis)}.
 */
public final class WeightedLoss extends GradeLoss {
  private static final long serialVersionUID = 1;

  @JsonProperty private final double[] weights;
  @JsonProperty private final GradeLoss[] terms;

  @JsonProperty
  @JsonInclude(JsonInclude.Include.NON_DEFAULT)
  private final boolean sameDiff;

  private transient volatile @Nullable Map<String, Double> latest;

  @JsonCreator
  private WeightedLoss(
      @JsonProperty("weights") double[] weights,
      @JsonProperty("terms") GradeLoss[] terms,
      @JsonProperty("sameDiff") boolean sameDiff) {
    if (terms.length == 0 || weights.length != terms.length) {
      throw new IllegalArgumentException(
          "expected a weight for each of " + terms.length + " terms, found " + weights.length);
    }
    Arrays.stream(weights).forEach(weight -> requireNonNegative("a weight", weight));
    this.weights = weights;
    this.terms = terms;
    this.sameDiff = sameDiff;
  }

  /** A sum of one term. */
  public static WeightedLoss of(double weight, GradeLoss term) {
    return new WeightedLoss(new double[] {weight}, new GradeLoss[] {term}, false);
  }

  /** A copy with one more term. A term of weight 0 is still reported. */
  public WeightedLoss plus(double weight, GradeLoss term) {
    double[] moreWeights = Arrays.copyOf(weights, weights.length + 1);
    GradeLoss[] moreTerms = Arrays.copyOf(terms, terms.length + 1);
    moreWeights[weights.length] = weight;
    moreTerms[terms.length] = term;
    return new WeightedLoss(moreWeights, moreTerms, sameDiff);
  }

  @Override
  public WeightedLoss inSameDiff() {
    return new WeightedLoss(weights, terms, true);
  }

  /** Each term's unweighted value on the latest batch, by name; terms of one name are added. */
  public Map<String, Double> latestTerms() {
    Map<String, Double> values = latest;
    return values == null ? Map.of() : values;
  }

  @Override
  public SDVariable defineLoss(SameDiff sd, SDVariable estimates, SDVariable labels) {
    SDVariable sum = terms[0].defineLoss(sd, estimates, labels).mul(weights[0]);
    for (int t = 1; t < terms.length; t++) {
      sum = sum.add(terms[t].defineLoss(sd, estimates, labels).mul(weights[t]));
    }
    return sum;
  }

  @Override
  LossValue closedForm(double[] estimates, double[] labels) {
    return sum(labels.length, term -> term.closedForm(estimates, labels));
  }

  @Override
  synchronized LossValue bySameDiff(double[] estimates, double[] labels) {
    return sum(labels.length, term -> term.bySameDiff(estimates, labels));
  }

  @Override
  boolean runsGraph() {
    return sameDiff || Arrays.stream(terms).anyMatch(GradeLoss::runsGraph);
  }

  @Override
  public String name() {
    return "weighted";
  }

  private LossValue sum(int examples, Function<GradeLoss, LossValue> route) {
    LossValue sum = LossValue.zeros(examples);
    Map<String, Double> values = new LinkedHashMap<>();
    for (int t = 0; t < terms.length; t++) {
      LossValue term = route.apply(terms[t]);
      for (int i = 0; i < examples; i++) {
        sum.scores()[i] += weights[t] * term.scores()[i];
        sum.gradient()[i] += weights[t] * term.gradient()[i];
      }
      values.merge(terms[t].name(), Arrays.stream(term.scores()).sum() / examples, Double::sum);
    }
    latest = Collections.unmodifiableMap(values);
    return sum;
  }
}
