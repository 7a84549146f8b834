package org.biomil.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.biomil.aggregation.AggregationLayer;
import org.biomil.data.BagIterator;
import org.biomil.data.SubjectSplit;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.junit.jupiter.api.Test;
import org.nd4j.evaluation.classification.Evaluation;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.dataset.api.MultiDataSet;
import org.nd4j.linalg.dataset.api.preprocessor.MultiNormalizerStandardize;
import org.nd4j.linalg.learning.config.Adam;

/** Deeplearning4j's own training loop, without a {@link Trainer}. */
class PlainFitTest {
  @Test
  void aPlainGraphLearnsFromMaskedBags() {
    SubjectSplit split = SubjectSplit.holdOut(ToyBags.of(100, 1), 0.3, 1);
    BagIterator training = BagIterator.of(split.training(), 16).shuffled(1);
    MultiNormalizerStandardize scaler = new MultiNormalizerStandardize();
    scaler.fit(training);
    training.setPreProcessor(scaler);
    ComputationGraph graph =
        new ComputationGraph(
            new NeuralNetConfiguration.Builder()
                .seed(1)
                .updater(new Adam(0.05))
                .graphBuilder()
                .addInputs("bag")
                .addLayer(
                    "pool",
                    AggregationLayer.builder(training.inputColumns())
                        .softmax(2)
                        .rule("log-sum-exp")
                        .build(),
                    "bag")
                .setOutputs("pool")
                .build());
    graph.init();
    BagIterator test = training.over(split.test());
    double before = graph.score(test.next(100));
    graph.fit(training, 20);

    test.reset();
    MultiDataSet all = test.next(100);
    assertThat(graph.score(all)).isLessThan(before / 2);
    test.reset();
    assertThat(graph.<Evaluation>evaluate(test).accuracy()).isGreaterThan(0.9);

    INDArray padded = graph.output(false, all.getFeatures(), all.getFeaturesMaskArrays())[0];
    test.reset();
    for (int b = 0; test.hasNext(); b++) {
      assertThat(graph.outputSingle(test.next(1).getFeatures()).getDouble(0, 1))
          .as("padding has no say")
          .isCloseTo(padded.getDouble(b, 1), within(1e-5));
    }
  }
}
