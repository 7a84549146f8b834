package org.biomil.aggregation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.biomil.aggregation.AggregationLayer.LayerBuilder;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.indexing.NDArrayIndex;

/** Padding, certainty, and the smallest and largest bags. */
class ExtremesTest {
  static List<String> rules() {
    return Fixtures.RULES;
  }

  @ParameterizedTest
  @MethodSource("rules")
  void maskedInstancesChangeNothing(String rule) {
    for (LayerBuilder layer : Fixtures.outputs(4, rule)) {
      ComputationGraph graph = Fixtures.graph(layer);
      INDArray x = Fixtures.random(new SplittableRandom(5), 3, 3, 4, 6).castTo(DataType.FLOAT);
      INDArray padded =
          graph.output(false, new INDArray[] {x}, new INDArray[] {Fixtures.mask()})[0];
      INDArray kept =
          x.get(NDArrayIndex.interval(2, 3), NDArrayIndex.all(), NDArrayIndex.indices(1, 2, 4, 5));
      assertThat(Fixtures.flat(graph.outputSingle(kept)))
          .containsExactly(Fixtures.flat(padded.getRow(2)), within(1e-6));
    }
  }

  @ParameterizedTest
  @MethodSource("rules")
  void certainInstancesLeaveEverythingFinite(String rule) {
    // At logits of 1000 or more, probabilities are exactly 0 and 1, in doubles too.
    for (float sure : new float[] {1e3f, 1e30f}) {
      float[] up = {sure, sure, sure};
      float[] down = {-sure, -sure, -sure};
      float[] mixed = {sure, -sure, sure};
      for (LayerBuilder layer :
          List.of(Fixtures.onLogits(3, rule), Fixtures.onLogits(3, rule).softmax(3))) {
        INDArray x =
            Nd4j.createFromArray(
                new float[][][] {{up, down, down}, {down, up, down}, {mixed, down, up}});
        assertFinite(Fixtures.step(Fixtures.graph(layer), x, null, Fixtures.labels(3)));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("rules")
  void aConfidentlyWrongBagStillLearns(String rule) {
    INDArray x = Nd4j.createFromArray(new float[][][] {{{-200, -210, -220}}, {{200, 210, 220}}});
    INDArray labels = Nd4j.createFromArray(new float[][] {{1}, {0}});
    double[] gradient =
        Fixtures.step(Fixtures.graph(Fixtures.onLogits(1, rule)), x, null, labels).input();
    assertThat(Arrays.stream(gradient, 0, 3).sum()).isLessThan(-0.5);
    assertThat(Arrays.stream(gradient, 3, 6).sum()).isGreaterThan(0.5);
  }

  @ParameterizedTest
  @MethodSource("rules")
  void bagsOfOneAndOfAHundredThousand(String rule) {
    ComputationGraph graph =
        Fixtures.graph(Fixtures.onLogits(1, rule.endsWith("attention") ? rule + ":size=2" : rule));
    for (int size : new int[] {1, 100_000}) {
      INDArray x =
          Fixtures.random(new SplittableRandom(size), 20, 1, 1, size).castTo(DataType.FLOAT);
      assertFinite(Fixtures.step(graph, x, null, Nd4j.zeros(1, 1)));
    }
  }

  private static void assertFinite(Fixtures.Step step) {
    assertThat(step.loss()).isFinite().isNotNegative();
    assertThat(Arrays.stream(step.parameters()).sum()).isFinite();
    assertThat(Arrays.stream(step.input()).sum()).isFinite();
  }
}
