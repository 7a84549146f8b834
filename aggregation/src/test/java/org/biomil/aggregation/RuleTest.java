package org.biomil.aggregation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.biomil.aggregation.Fixtures.graph;
import static org.biomil.aggregation.Fixtures.logits;
import static org.biomil.aggregation.Fixtures.onLogits;
import static org.biomil.aggregation.Fixtures.output;

import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.biomil.aggregation.AggregationLayer.Level;
import org.biomil.aggregation.AggregationLayer.Recurrence;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nd4j.linalg.factory.Nd4j;

/** The rules' values, against the paper's equations worked out in plain arithmetic. */
class RuleTest {
  private static final double[] BAG = {0.2, 0.9, 0.6, 0.1, 0.4};

  /** Three instances of three classes, as {@code [class][instance]}. */
  private static final double[][] SOFTMAX = {{0.1, 0.3, 0.2}, {0.7, 0.1, 0.2}, {0.2, 0.6, 0.6}};

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "max | 0.9",
        "mean | 0.44",
        "top-k:k=2 | 0.75",
        "top-k:k=9 | 0.44",
        "top-k:k=2,weights=3/1 | 0.825",
        "top-k:k=2,weights=3/1,learn=true | 0.825",
        "rank-range:m1=2,m2=3 | 0.5",
        "rank-range:m1=4 | 0.15",
        "rank-range:m1=7,m2=8 | 0.1",
        "adaptive-average | 0.75",
        "adaptive-average:p1=0.15,p2=0.45 | 0.3",
        "adaptive-average:p1=0.95 | 0.44",
        "majority-vote | 0.2333333",
        "noisy-or | 0.98272",
        "noisy-or:m1=2,m2=3 | 0.76",
        "isr | 0.9201774",
        "generalised-mean:r=2 | 0.5253570",
        "log-sum-exp:r=2 | 0.5257091",
        "noisy-and | 0.3523675",
        "linear-softmax | 0.6272727",
        "exp-softmax | 0.5257257",
        "even-add | 0.4666667",
        "even-add:m1=2 | 0.4",
        "last | 0.4",
      })
  void workedValues(String rule, double expected) {
    assertThat(output(graph(onLogits(1, rule)), logits(BAG))[0]).isCloseTo(expected, within(2e-6));
  }

  @Test
  void randomBagsFollowTheEquationsLabelByLabel() {
    Map<String, ToDoubleFunction<double[]>> equations =
        Map.of(
            "max", p -> Arrays.stream(p).max().orElseThrow(),
            "top-k:k=6",
                p ->
                    mean(
                        Arrays.stream(p).sorted().skip(Math.max(0, p.length - 6)).toArray(),
                        v -> v),
            "noisy-or", p -> 1 - Arrays.stream(p).reduce(1, (q, v) -> q * (1 - v)),
            "isr", p -> 1 - 1 / (1 + p.length * mean(p, v -> v / (1 - v))),
            "generalised-mean:r=5", p -> Math.pow(mean(p, v -> Math.pow(v, 5)), 0.2),
            "log-sum-exp:r=5", p -> Math.log(mean(p, v -> Math.exp(5 * v))) / 5,
            "noisy-and:a=4,b=0.25",
                p -> (sigmoid(4 * mean(p, v -> v) - 1) - sigmoid(-1)) / (sigmoid(3) - sigmoid(-1)),
            "linear-softmax", p -> mean(p, v -> v * v) / mean(p, v -> v),
            "exp-softmax", p -> mean(p, v -> v * Math.exp(v)) / mean(p, Math::exp));
    equations.forEach(
        (rule, equation) -> {
          ComputationGraph graph = graph(onLogits(2, rule));
          SplittableRandom random = new SplittableRandom(11);
          for (int trial = 0; trial < 40; trial++) {
            int size = random.nextInt(1, 40);
            double[] wide = random.doubles(size, -8, 8).map(RuleTest::sigmoid).toArray();
            double[] rare = random.doubles(size, -9, -2).map(RuleTest::sigmoid).toArray();
            assertThat(output(graph, logits(wide), logits(rare)))
                .as("%s, trial %d", rule, trial)
                .containsExactly(
                    new double[] {equation.applyAsDouble(wide), equation.applyAsDouble(rare)},
                    within(1e-5));
          }
        });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        // Eq. 6, 7 and 8: one prioritised class chooses the instances.
        "top-k:k=2 | 2 | 0.25 0.15 0.6",
        "adaptive-average | 1 | 0.1 0.7 0.2",
        "majority-vote | 1 | 0.25 0.15 0.6",
        // Eq. 9, 10 and 11: the winner of several chooses them.
        "max | 1 2 | 0.1 0.7 0.2",
        "top-k:k=2 | 1 2 | 0.25 0.15 0.6",
        "adaptive-average | 1 2 | 0.1 0.7 0.2",
        "majority-vote | 1 2 | 0.25 0.15 0.6",
        // Eq. 22, before renormalising.
        "noisy-or | 1 | 0.1 0.784 0.2",
        "noisy-or | 1 2 | 0.3 0.784 0.872",
        "noisy-or:m1=2 | 1 | 0.2 0.28 0.6",
      })
  void softmaxOutputs(String rule, String prioritised, String scores) {
    int[] classes = Arrays.stream(prioritised.split(" ")).mapToInt(Integer::parseInt).toArray();
    double[] expected = Arrays.stream(scores.split(" ")).mapToDouble(Double::parseDouble).toArray();
    double total = Arrays.stream(expected).sum();
    double[][] logs =
        Arrays.stream(SOFTMAX)
            .map(p -> Arrays.stream(p).map(Math::log).toArray())
            .toArray(double[][]::new);
    assertThat(output(graph(onLogits(3, rule).softmax(3, classes)), logs))
        .containsExactly(Arrays.stream(expected).map(v -> v / total).toArray(), within(2e-6));
  }

  @ParameterizedTest
  @CsvSource({"attention:size=1, false", "gated-attention:size=1, true"})
  void attention(String rule, boolean gated) {
    ComputationGraph graph = graph(onLogits(1, rule));
    graph.params().assign(0.5);
    DoubleUnaryOperator weight =
        z -> Math.exp(0.5 * Math.tanh(0.5 * z + 0.5) * (gated ? sigmoid(0.5 * z + 0.5) : 1));
    double[] z = logits(BAG);
    assertThat(output(graph, z)[0])
        .isCloseTo(
            mean(z, v -> weight.applyAsDouble(v) * sigmoid(v)) / mean(z, weight), within(1e-6));
  }

  @Test
  void severalMapsAreAggregatedGlobally() {
    ComputationGraph graph = graph(onLogits(1, "max+mean").maps(1, "noisy-or"));
    assertThat(output(graph, logits(BAG))[0]).isCloseTo(1 - 0.1 * 0.56, within(1e-6));
  }

  @Test
  void recurrentRegressionCarriesThePreviousProbability() {
    ComputationGraph graph = graph(onLogits(1, "last").recurrent(Recurrence.SCALAR));
    graph.params().assign(-2);
    double expected = Arrays.stream(logits(BAG)).reduce(0, (y, z) -> sigmoid(-2 * y + z));
    assertThat(output(graph, logits(BAG))[0]).isCloseTo(expected, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"max, 4", "mean, 0.5"})
  void embeddingsArePooledFeatureByFeature(String rule, double sum) {
    ComputationGraph graph = graph(AggregationLayer.builder(2).rule(rule).level(Level.EMBEDDINGS));
    graph.setParams(Nd4j.createFromArray(1f, 1f, 0f));
    assertThat(output(graph, new double[] {1, -2}, new double[] {-1, 3})[0])
        .isCloseTo(sigmoid(sum), within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"noisy-or", "isr", "noisy-or:m2=10"})
  void aLongBagStartsAtEvenOdds(String rule) {
    ComputationGraph graph = graph(AggregationLayer.builder(1).rule(rule).bagSize(5000));
    assertThat(output(graph, new double[5000])[0]).isCloseTo(0.5, within(1e-4));
  }

  private static double mean(double[] values, DoubleUnaryOperator function) {
    return Arrays.stream(values).map(function).average().orElseThrow();
  }

  private static double sigmoid(double z) {
    return 1 / (1 + Math.exp(-z));
  }
}
