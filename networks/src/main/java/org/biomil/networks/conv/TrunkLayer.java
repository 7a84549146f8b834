package org.biomil.networks.conv;

import java.util.Arrays;
import org.biomil.aggregation.internal.autodiff.Placement;
import org.deeplearning4j.nn.api.MaskState;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.gradient.DefaultGradient;
import org.deeplearning4j.nn.gradient.Gradient;
import org.deeplearning4j.nn.layers.BaseLayer;
import org.deeplearning4j.nn.workspace.ArrayType;
import org.deeplearning4j.nn.workspace.LayerWorkspaceMgr;
import org.jspecify.annotations.Nullable;
import org.nd4j.common.primitives.Pair;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;

/** A {@link ConvTrunk} inside a running network: DL4J's protocol around an {@link TrunkEngine}. */
final class TrunkLayer extends BaseLayer<ConvTrunk> {
  private static final double RUNNING_RATE = 0.1;

  private final boolean normalises;
  private transient @Nullable TrunkEngine engine;
  private transient TrunkEngine.@Nullable Pass pass;

  TrunkLayer(NeuralNetConfiguration conf, DataType type) {
    super(conf, type);
    normalises = new ParameterLayout((ConvTrunk) conf.getLayer()).normalises();
  }

  @Override
  public INDArray activate(boolean training, LayerWorkspaceMgr workspaces) {
    assertInputSet(false);
    if (input.rank() != 3 || input.size(1) != layerConf().channels()) {
      throw new IllegalArgumentException(
          "expected input of [batch, "
              + layerConf().channels()
              + ", time], found "
              + Arrays.toString(input.shape())
              + " "
              + layerId());
    }
    applyDropOutIfNecessary(training, workspaces);
    Pieces pieces = new Pieces(layerConf(), (int) input.size(0), (int) input.size(2), maskArray);
    pass = new TrunkEngine.Pass(input, pieces, paramsFlattened, training, training && normalises);
    INDArray output =
        workspaces.createUninitialized(ArrayType.ACTIVATIONS, dataType, pieces.outputShape(), 'c');
    engine().forward(pass, output);
    return output;
  }

  @Override
  public Pair<Gradient, INDArray> backpropGradient(INDArray epsilon, LayerWorkspaceMgr workspaces) {
    if (pass == null) {
      throw new IllegalStateException("expected a forward pass before the backward " + layerId());
    }
    // Zeros rather than null for a first layer: DL4J adds this to the gradients of its siblings.
    INDArray inputGradient =
        workspaces.create(ArrayType.ACTIVATION_GRAD, dataType, input.shape(), 'c');
    // A plain mean over the first steps, so that short runs leave usable statistics.
    double rate = Math.max(RUNNING_RATE, 1.0 / (getIterationCount() + 1));
    engine()
        .backward(
            pass,
            epsilon,
            gradientsFlattened,
            layerConf().firstLayer() ? null : inputGradient,
            rate);
    Gradient result = new DefaultGradient();
    gradientViews.forEach(result::setGradientFor);
    return new Pair<>(result, backpropDropOutIfPresent(inputGradient));
  }

  @Override
  public Pair<INDArray, MaskState> feedForwardMaskArray(
      @Nullable INDArray mask, MaskState state, int batch) {
    super.feedForwardMaskArray(mask, state, batch);
    if (mask == null) {
      return new Pair<>(null, state);
    }
    int rows = (int) mask.size(0);
    Pieces pieces = new Pieces(layerConf(), rows, (int) (mask.length() / rows), mask);
    return new Pair<>(pieces.outputMask(mask), state);
  }

  @Override
  public void clear() {
    super.clear();
    pass = null;
  }

  @Override
  public Type type() {
    return Type.CONVOLUTIONAL;
  }

  @Override
  public boolean isPretrainLayer() {
    return false;
  }

  private TrunkEngine engine() {
    if (engine == null) {
      boolean fused = dataType == DataType.FLOAT && Placement.onHeap();
      engine = fused ? new FusedEngine(layerConf()) : new Nd4jEngine(layerConf());
    }
    return engine;
  }
}
