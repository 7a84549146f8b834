package org.biomil.training.export;

import static org.assertj.core.api.Assertions.assertThat;

import ai.onnxruntime.OrtException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.biomil.data.Dataset;
import org.biomil.inference.Model;
import org.biomil.training.Trainer;
import org.deeplearning4j.nn.conf.ConvolutionMode;
import org.deeplearning4j.nn.conf.layers.ActivationLayer;
import org.deeplearning4j.nn.conf.layers.BatchNormalization;
import org.deeplearning4j.nn.conf.layers.Convolution1DLayer;
import org.deeplearning4j.nn.conf.layers.DenseLayer;
import org.deeplearning4j.nn.conf.layers.DropoutLayer;
import org.deeplearning4j.nn.conf.layers.GlobalPoolingLayer;
import org.deeplearning4j.nn.conf.layers.LSTM;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.deeplearning4j.nn.conf.layers.PoolingType;
import org.deeplearning4j.nn.conf.layers.Subsampling1DLayer;
import org.deeplearning4j.nn.conf.layers.ZeroPadding1DLayer;
import org.deeplearning4j.nn.conf.layers.recurrent.Bidirectional;
import org.deeplearning4j.nn.conf.layers.recurrent.LastTimeStep;
import org.deeplearning4j.nn.conf.layers.recurrent.SimpleRnn;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.lossfunctions.impl.LossMSE;

/** Users' encoders of stock layers, in each family and each layout of instances. */
class StackExportTest {
  @TempDir Path folder;

  private static Convolution1DLayer.Builder convolution(int size, int stride, Activation then) {
    return new Convolution1DLayer.Builder(size, stride).nOut(3).activation(then);
  }

  private void assertAgrees(Trainer trainer, Dataset data, int... lengths) throws OrtException {
    try (Model model = trainer.train(data);
        Agreement onnx = new Agreement(model, folder)) {
      ExportSignals.check(model, onnx, lengths);
      assertThat(model.embed(data).get(0).instances().length)
          .isEqualTo(model.predict(data).get(0).instances().size());
    }
  }

  @Test
  void convolutionsOnTheDefaultGrid() throws OrtException {
    Trainer trainer =
        Agreement.trainer("lpanet", "epochs=1 ensemble=1")
            .encoder(
                convolution(4, 3, Activation.IDENTITY)
                    .convolutionMode(ConvolutionMode.Same)
                    .build(),
                new BatchNormalization.Builder().build(),
                new ActivationLayer(Activation.RELU),
                new Subsampling1DLayer.Builder(2, 2).build(),
                new DropoutLayer(0.9),
                convolution(2, 2, Activation.ELU)
                    .convolutionMode(ConvolutionMode.Causal)
                    .dilation(2)
                    .build(),
                new Subsampling1DLayer.Builder(PoolingType.AVG, 2, 2, 0)
                    .convolutionMode(ConvolutionMode.Same)
                    .build());
    assertAgrees(trainer, ExportSignals.of(12, 260, "n", "a"), 260, 501, 9);
  }

  @Test
  void recurrentLayersOnCrops() throws OrtException {
    Trainer trainer =
        Agreement.trainer("lpanet", "epochs=1 ensemble=1 crops=count crop-count=3 crop-width=24")
            .encoder(
                new ZeroPadding1DLayer(1, 2),
                convolution(5, 4, Activation.LEAKYRELU).padding(1).hasBias(false).build(),
                new Bidirectional(new LSTM.Builder().nOut(2).activation(Activation.TANH).build()),
                new DenseLayer.Builder().nOut(3).activation(Activation.SWISH).build(),
                new LastTimeStep(
                    new SimpleRnn.Builder().nOut(3).activation(Activation.SOFTSIGN).build()));
    assertAgrees(trainer, ExportSignals.of(12, 260, "n", "a"), 260, 17);
  }

  @Test
  void wholeWindowsOfBioeNetWithAnotherLoss() throws OrtException {
    Trainer trainer =
        Agreement.trainer("bioenet", "epochs=4 batch-size=8 window-samples=130 shrink=false")
            .encoder(
                convolution(9, 4, Activation.RELU).build(),
                new GlobalPoolingLayer.Builder(PoolingType.AVG).build())
            .loss(new LossMSE());
    assertAgrees(trainer, ExportSignals.of(18, 260, "1", "2", "3"), 260, 50);
  }

  @Test
  void vectorsThroughEachActivation() throws OrtException {
    Layer[] layers =
        List.of("SELU", "SOFTPLUS", "HARDTANH", "RELU6", "HARDSIGMOID", "SIGMOID").stream()
            .map(
                name ->
                    new DenseLayer.Builder().nOut(4).activation(Activation.valueOf(name)).build())
            .toArray(Layer[]::new);
    Dataset data = FeatureBags.of(1, 12, 3, "n", "a");
    try (Model model = Agreement.trainer("mil", "epochs=2").encoder(layers).train(data);
        Agreement onnx = new Agreement(model, folder)) {
      float[][][] features =
          data.bags().stream()
              .map(bag -> Agreement.floats(bag.features().rows()))
              .toArray(float[][][]::new);
      onnx.check(Map.of("features", features), model.predict(data));
    }
  }
}
