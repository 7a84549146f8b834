package org.biomil.aggregation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.factory.Nd4j;

/** The three rules of Hamilton-Wright et al. against plain loops, on random distances. */
class DiscriminantRulesTest {
  @ParameterizedTest
  @CsvSource({"vote,2", "vote,4", "bayes,2", "bayes,4", "mean-distance,2", "mean-distance,4"})
  void matchesItsDefinition(String rule, int classes) {
    AggregationLayer layer =
        AggregationLayer.builder(classes)
            .softmax(classes)
            .level(AggregationLayer.Level.LOGITS)
            .rule(rule)
            .build();
    ComputationGraph graph =
        new ComputationGraph(
            new NeuralNetConfiguration.Builder()
                .dataType(DataType.DOUBLE)
                .graphBuilder()
                .addInputs("in")
                .addLayer("out", layer, "in")
                .setOutputs("out")
                .build());
    graph.init();
    Random random = new Random(1);
    for (int size = 1; size <= 12; size++) {
      double[][] logits = new double[classes][size];
      Arrays.stream(logits).forEach(row -> Arrays.setAll(row, j -> -20 * random.nextDouble()));
      assertThat(
              graph.outputSingle(Nd4j.createFromArray(new double[][][] {logits})).toDoubleVector())
          .containsExactly(expected(rule, logits), within(1e-9));
    }
  }

  private static double[] expected(String rule, double[][] logits) {
    int size = logits[0].length;
    if (!rule.equals("vote")) {
      double divisor = rule.equals("bayes") ? 1 : size;
      return softmax(
          Arrays.stream(logits).mapToDouble(row -> Arrays.stream(row).sum() / divisor).toArray());
    }
    double[] shares = new double[logits.length];
    for (int j = 0; j < size; j++) {
      int instance = j;
      double[] p = softmax(Arrays.stream(logits).mapToDouble(row -> row[instance]).toArray());
      double top = Arrays.stream(p).max().orElseThrow();
      Arrays.setAll(shares, c -> shares[c] + ((p[c] == top ? 1 : 0) + p[c] / size) / (size + 1));
    }
    return shares;
  }

  private static double[] softmax(double[] logs) {
    double sum = Arrays.stream(logs).map(Math::exp).sum();
    return Arrays.stream(logs).map(log -> Math.exp(log) / sum).toArray();
  }
}
