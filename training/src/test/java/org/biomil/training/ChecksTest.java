package org.biomil.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.biomil.data.BadInputException;
import org.deeplearning4j.nn.conf.layers.Convolution1DLayer;
import org.deeplearning4j.nn.conf.layers.DenseLayer;
import org.deeplearning4j.nn.conf.layers.samediff.SameDiffLambdaLayer;
import org.junit.jupiter.api.Test;
import org.nd4j.autodiff.samediff.SDVariable;
import org.nd4j.autodiff.samediff.SameDiff;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.activations.IActivation;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.lossfunctions.SameDiffLoss;
import org.nd4j.linalg.lossfunctions.impl.LossL2;

class ChecksTest {
  /** SameDiff differentiates this wrongly. */
  static final class RunningSum extends SameDiffLambdaLayer {
    @Override
    public SDVariable defineLayer(SameDiff sd, SDVariable x) {
      return sd.cumsum(x, false, false, 1);
    }
  }

  /** Jackson does not see its field. */
  static final class Scale extends SameDiffLambdaLayer {
    private double factor;

    @Override
    public SDVariable defineLayer(SameDiff sd, SDVariable x) {
      return x.mul(factor);
    }
  }

  /** DL4J alone doubles the SameDiff layer's gradient and forgets the convolution's dropout. */
  @Test
  void soundLayersPassAndTheirShapesAreListed() {
    String shapes =
        Checks.encoder(
            2,
            12,
            new Convolution1DLayer.Builder(3).nOut(4).dropOut(0.5).build(),
            new DenseLayer.Builder().nOut(3).build(),
            new GainLayer());
    assertThat(shapes.lines())
        .containsExactly(
            "encoder layer 1 (Convolution1DLayer): [batch, 2, 12] -> [batch, 4, 10], 28 parameters",
            "encoder layer 2 (DenseLayer): [batch, 40] -> [batch, 3], 123 parameters",
            "encoder layer 3 (GainLayer): [batch, 3] -> [batch, 3], 3 parameters");
  }

  @Test
  void aWrongGradientAndALostFieldAreFound() {
    assertThatThrownBy(() -> Checks.encoder(5, 1, new RunningSum()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("layer 1 (RunningSum)", "gradient of its input is wrong");
    Scale scale = new Scale();
    scale.factor = 2;
    assertThatThrownBy(() -> Checks.encoder(5, 1, scale))
        .hasMessageContainingAll("layer 1 (Scale) cannot be saved", "@JsonProperty");
  }

  @Test
  void aLossNeedsAScoreForEachBagAndItsTrueGradient() {
    Checks.loss(new LossL2(), 1, Activation.IDENTITY);
    LossL2 halved =
        new LossL2() {
          @Override
          public INDArray computeGradient(INDArray y, INDArray z, IActivation f, INDArray mask) {
            return super.computeGradient(y, z, f, mask).muli(0.5);
          }
        };
    assertThatThrownBy(() -> Checks.loss(halved, 3, Activation.SOFTMAX))
        .hasMessageContaining("where finite differences give");
    SameDiffLoss total =
        new SameDiffLoss() {
          @Override
          public SDVariable defineLoss(SameDiff sd, SDVariable p, SDVariable labels) {
            return p.mul(labels).sum();
          }
        };
    assertThatThrownBy(() -> Checks.loss(total, 3, Activation.SIGMOID))
        .hasMessageContaining("for outputs of [8, 3] expected a score for each bag, found []");
  }
}
