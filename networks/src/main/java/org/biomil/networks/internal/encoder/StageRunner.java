package org.biomil.networks.internal.encoder;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.biomil.losses.internal.OpListing;
import org.deeplearning4j.nn.api.Layer;
import org.deeplearning4j.nn.conf.CacheMode;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.layers.Convolution1DLayer;
import org.deeplearning4j.nn.workspace.ArrayType;
import org.deeplearning4j.nn.workspace.LayerWorkspaceMgr;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.api.shape.Shape;
import org.nd4j.linalg.learning.regularization.Regularization;

/** A {@link Stage} with its parameters. Arrays come and go as {@code [instances, ...]}. */
final class StageRunner {
  private final Stage stage;
  private final Layer layer;
  private final boolean sameDiff;
  private Map<String, INDArray> gradients = Map.of();
  private boolean differentiated;

  /** A runner on the vector {@code parameters}, which is null for a layer without any. */
  StageRunner(Stage stage, @Nullable INDArray parameters, boolean initialise, DataType type) {
    this.stage = stage;
    sameDiff = LayerTree.sameDiff(stage.layer()).findAny().isPresent();
    NeuralNetConfiguration conf = configuration(stage, type);
    layer = conf.getLayer().instantiate(conf, List.of(), 0, parameters, initialise, type);
  }

  /** The views of each parameter in {@code vector}, by DL4J's names. */
  static Map<String, INDArray> views(Stage stage, INDArray vector, boolean initialise) {
    NeuralNetConfiguration conf = configuration(stage, vector.dataType());
    return conf.getLayer().initializer().init(conf, vector, initialise);
  }

  /** A copy, since a layer's dropout keeps the mask of its latest pass. */
  private static NeuralNetConfiguration configuration(Stage stage, DataType type) {
    NeuralNetConfiguration conf = new NeuralNetConfiguration();
    conf.setLayer(LayerTree.copy(stage.layer()));
    conf.setDataType(type);
    conf.setCacheMode(CacheMode.NONE);
    return conf;
  }

  /** Has the backward pass write to {@code vector}, which is laid out as the parameters are. */
  void writeGradientsTo(INDArray vector) {
    layer.setBackpropGradientsViewArray(vector);
    gradients = views(stage, vector, false);
  }

  INDArray forward(INDArray before, boolean training, LayerWorkspaceMgr memory) {
    long count = before.size(0);
    INDArray x = shaped(before, Stage.batch(count, stage.input()), ArrayType.ACTIVATIONS, memory);
    if (!stage.stepwise()) {
      return layer.activate(x, training, memory);
    }
    INDArray y = layer.activate(steps(x, ArrayType.ACTIVATIONS, memory), training, memory);
    return sequences(y, count, ArrayType.ACTIVATIONS, memory);
  }

  /** The gradient of the input, or null if the layer is frozen and passes none back. */
  @Nullable INDArray backward(INDArray after, LayerWorkspaceMgr memory) {
    long count = after.size(0);
    ArrayType type = ArrayType.ACTIVATION_GRAD;
    INDArray slope = shaped(after, Stage.batch(count, stage.output()), type, memory);
    if (sameDiff) {
      // DL4J 1.0.0-M2.1 doubles every gradient of a SameDiff layer.
      slope = memory.dup(type, slope, 'c').muli(0.5);
    }
    INDArray back = differentiate(stage.stepwise() ? steps(slope, type, memory) : slope, memory);
    if (back != null
        && layer.conf().getLayer() instanceof Convolution1DLayer convolution
        && convolution.getIDropout() != null) {
      // It also leaves this layer's dropout out of the backward pass.
      back = convolution.getIDropout().backprop(back, back, layer.getIterationCount(), 0);
    }
    return back != null && stage.stepwise() ? sequences(back, count, type, memory) : back;
  }

  /** A SameDiff layer builds the graph of its gradient in its first backward pass. */
  private @Nullable INDArray differentiate(INDArray slope, LayerWorkspaceMgr memory) {
    if (!sameDiff || differentiated) {
      return layer.backpropGradient(slope, memory).getSecond();
    }
    differentiated = true;
    AtomicReference<INDArray> back = new AtomicReference<>();
    OpListing.suppressed(() -> back.set(differentiate(slope, memory)));
    return back.get();
  }

  /** Whether {@code name} is a running statistic, whose "gradient" is the step that it takes. */
  boolean isStatistic(String name) {
    return !layer.updaterDivideByMinibatch(name);
  }

  Map<String, INDArray> gradients() {
    return gradients;
  }

  /**
   * Does what DL4J's updater would, apart from the descent: moves batch norm's statistics, and adds
   * the l1 and l2 penalties to a gradient that is summed over {@code bags}.
   */
  void finishGradients(long bags) {
    gradients.forEach(
        (name, gradient) -> {
          if (isStatistic(name)) {
            layer.getParam(name).subi(gradient);
            gradient.assign(0);
            return;
          }
          for (Regularization penalty : penalties(name)) {
            gradient.divi(bags);
            penalty.apply(layer.getParam(name), gradient, 0, layer.getIterationCount(), 0);
            gradient.muli(bags);
          }
        });
  }

  /** Readies the layer for training step {@code step}. */
  void begin(int step) {
    layer.setIterationCount(step);
    if (!gradients.isEmpty()) {
      layer.applyConstraints(step, 0);
    }
  }

  double penalty() {
    return stage.parameters() == 0 ? 0 : layer.calcRegularizationScore(true);
  }

  /** Forgets the latest pass. */
  void clear() {
    layer.clear();
    layer.clearNoiseWeightParams();
  }

  private List<Regularization> penalties(String name) {
    return Objects.requireNonNullElse(stage.layer().getRegularizationByParam(name), List.of());
  }

  private static INDArray steps(INDArray x, ArrayType type, LayerWorkspaceMgr memory) {
    return shaped(x.permute(0, 2, 1), new long[] {x.size(0) * x.size(2), x.size(1)}, type, memory);
  }

  private static INDArray sequences(
      INDArray steps, long count, ArrayType type, LayerWorkspaceMgr memory) {
    long[] shape = {count, steps.size(0) / count, steps.size(1)};
    return shaped(steps, shape, type, memory).permute(0, 2, 1);
  }

  /** Row-major and without gaps, as several of ND4J's native ops silently assume. */
  private static INDArray shaped(
      INDArray x, long[] shape, ArrayType type, LayerWorkspaceMgr memory) {
    boolean dense = x.ordering() == 'c' && Shape.hasDefaultStridesForShape(x);
    INDArray rows = dense ? memory.leverageTo(type, x) : memory.dup(type, x, 'c');
    return Arrays.equals(rows.shape(), shape) ? rows : rows.reshape('c', shape);
  }
}
