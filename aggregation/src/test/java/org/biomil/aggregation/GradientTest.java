package org.biomil.aggregation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.biomil.aggregation.AggregationLayer.LayerBuilder;
import org.biomil.aggregation.AggregationLayer.Level;
import org.biomil.aggregation.AggregationLayer.Recurrence;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.dataset.MultiDataSet;

/**
 * Finite differences along a random direction check the ND4J back end in doubles, and that in turn
 * checks the heap back end. The padding holds NaN throughout.
 */
@Tag("slow")
class GradientTest {
  private static final double STEP = 1e-6;

  static List<String> rules() {
    return Fixtures.RULES;
  }

  @ParameterizedTest
  @MethodSource("rules")
  void everyRuleWithEveryOutput(String rule) {
    check(AggregationLayer.builder(4).rule(rule).multiLabel(3));
    check(AggregationLayer.builder(4).rule(rule).softmax(3));
    check(AggregationLayer.builder(4).rule(rule).level(Level.EMBEDDINGS));
  }

  @Test
  void hiddenLayersAndSeveralMaps() {
    check(AggregationLayer.builder(4).hidden(5, 3).rule("max+attention").maps(2, "noisy-or"));
    check(AggregationLayer.builder(4).rule("mean").softmax(3).maps(3, "attention"));
  }

  @Test
  void recurrentRegression() {
    check(AggregationLayer.builder(4).rule("last").recurrent(Recurrence.SCALAR));
    check(AggregationLayer.builder(4).rule("mean").multiLabel(3).recurrent(Recurrence.VECTOR));
    check(AggregationLayer.builder(4).rule("max").softmax(3).recurrent(Recurrence.MATRIX));
  }

  private static void check(LayerBuilder layer) {
    SplittableRandom random = new SplittableRandom(7);
    ComputationGraph exact = Fixtures.graph(layer, DataType.DOUBLE);
    ComputationGraph fast = Fixtures.graph(layer);
    INDArray theta = Fixtures.random(random, 1, exact.params().shape());
    exact.setParams(theta.dup());
    fast.setParams(theta.castTo(DataType.FLOAT));
    INDArray mask = Fixtures.mask();
    INDArray kept = mask.castTo(DataType.DOUBLE).reshape(3, 1, 6);
    INDArray x = Fixtures.random(random, 2, 3, 4, 6).mul(kept.div(kept));
    INDArray labels = Fixtures.labels((int) layer.build().getNOut());

    Fixtures.Step expected = Fixtures.step(exact, x, mask, labels);
    Fixtures.Step found = Fixtures.step(fast, x.castTo(DataType.FLOAT), mask, labels);
    assertThat(found.loss()).isCloseTo(expected.loss(), within(1e-4));
    assertThat(found.parameters()).containsExactly(expected.parameters(), within(2e-4));
    assertThat(found.input()).containsExactly(expected.input(), within(2e-4));

    INDArray dTheta = Fixtures.random(random, 1, theta.shape());
    INDArray dx = Fixtures.random(random, 1, x.shape());
    double difference = 0;
    for (int sign = -1; sign <= 1; sign += 2) {
      exact.setParams(theta.add(dTheta.mul(sign * STEP)));
      difference +=
          sign * exact.score(new MultiDataSet(x.add(dx.mul(sign * STEP)), labels, mask, null));
    }
    double slope = dot(expected.parameters(), dTheta) + dot(expected.input(), dx);
    assertThat(Math.abs(slope)).isGreaterThan(1e-4);
    assertThat(3 * difference / (2 * STEP)).isCloseTo(slope, within(1e-6));
  }

  private static double dot(double[] a, INDArray b) {
    double[] values = Fixtures.flat(b);
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] * values[i]).sum();
  }
}
