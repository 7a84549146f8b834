package org.biomil.networks.internal.encoder;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.messages.Causes;
import org.deeplearning4j.exception.DL4JInvalidInputException;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.inputs.InputType;
import org.deeplearning4j.nn.conf.layers.BatchNormalization;
import org.deeplearning4j.nn.conf.layers.GlobalPoolingLayer;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.deeplearning4j.nn.conf.layers.PReLULayer;
import org.deeplearning4j.nn.conf.layers.PoolingType;
import org.deeplearning4j.nn.conf.layers.samediff.SameDiffLambdaLayer;
import org.deeplearning4j.nn.workspace.LayerWorkspaceMgr;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/**
 * Fits a user's layers to instances of one shape. Each layer is tried on a small batch, because the
 * shapes that DL4J predicts are often incomplete, and so is its saved copy, which is the one kept.
 */
final class StagePlanner {
  private static final int TRIAL_INSTANCES = 2;

  private final List<Stage> stages = new ArrayList<>();
  private final List<Long> instance;

  private StagePlanner(List<Long> instance) {
    this.instance = instance;
  }

  /**
   * The stages for instances of shape {@code instance}.
   *
   * @param pooling what ends a stack whose output is not a vector; null to flatten
   */
  static List<Stage> plan(List<Layer> layers, List<Long> instance, @Nullable PoolingType pooling) {
    StagePlanner planner = new StagePlanner(instance);
    for (int i = 0; i < layers.size(); i++) {
      planner.add(
          layers.get(i),
          layers.stream().skip(i + 1L).anyMatch(l -> InputForm.of(l) == InputForm.SEQUENCE));
    }
    if (pooling != null && planner.latest().size() > 1) {
      planner.add(new GlobalPoolingLayer.Builder(pooling).build(), false);
    }
    return planner.stages;
  }

  private List<Long> latest() {
    return stages.isEmpty() ? instance : stages.get(stages.size() - 1).output();
  }

  private void add(Layer given, boolean sequenceFollows) {
    InputForm form = InputForm.of(given);
    boolean stepwise =
        latest().size() == 2
            && (LayerTree.unfrozen(given) instanceof BatchNormalization
                || (form == InputForm.VECTOR && sequenceFollows));
    boolean poolsImage =
        latest().size() == 3 && LayerTree.unfrozen(given) instanceof GlobalPoolingLayer;
    List<Long> input = stepwise || poolsImage ? latest() : form.reshaped(latest());
    try {
      Layer layer = sized(given, stepwise ? input.subList(0, 1) : input);
      stages.add(tried(new Stage(layer, input, List.of(), stepwise)));
    } catch (BadInputException e) {
      throw new BadInputException(Stage.title(stages.size(), given) + " " + e.getMessage(), e);
    } catch (RuntimeException e) {
      StringBuilder shapes = new StringBuilder(Stage.describe(instance));
      stages.forEach(stage -> shapes.append(" -> ").append(Stage.describe(stage.output())));
      throw new BadInputException(
          Stage.title(stages.size(), given)
              + " cannot take "
              + Stage.describe(input)
              + ": "
              + Causes.describe(e)
              + ". The shapes up to there are "
              + shapes,
          e);
    }
  }

  /** A copy with DL4J's defaults and the sizes of {@code input}, whatever its nIn was. */
  private static Layer sized(Layer given, List<Long> input) {
    Layer layer = LayerTree.copy(given);
    InputType type =
        switch (input.size()) {
          case 1 -> InputType.feedForward(input.get(0));
          case 2 -> InputType.recurrent(input.get(0), input.get(1));
          default -> InputType.convolutional(input.get(1), input.get(2), input.get(0));
        };
    layer.setNIn(type, true);
    if (layer instanceof PReLULayer prelu) {
      prelu.setInputShape(input.stream().mapToLong(Long::longValue).toArray());
    }
    LayerTree.all(layer).forEach(each -> new NeuralNetConfiguration.Builder().layer(each).build());
    SlidingKernel kernel = SlidingKernel.of(LayerTree.unfrozen(layer)).orElse(null);
    if (kernel != null && !kernel.fits(input.get(1))) {
      throw new DL4JInvalidInputException(
          "its kernel spans " + kernel.span() + " steps, and there are " + input.get(1));
    }
    if (!(layer instanceof SameDiffLambdaLayer)) {
      // Some layers learn the length of their input only here.
      layer.getOutputType(0, type);
    }
    return layer;
  }

  /** {@code draft} with its output's shape, once it has run forward and backward. */
  private static Stage tried(Stage draft) {
    INDArray parameters = draft.parameters() == 0 ? null : Nd4j.create(draft.parameters());
    INDArray x = noise(DataType.FLOAT, Stage.batch(TRIAL_INSTANCES, draft.input()));
    LayerWorkspaceMgr memory = LayerWorkspaceMgr.noWorkspaces();
    INDArray y =
        new StageRunner(draft, parameters, true, DataType.FLOAT).forward(x.dup(), false, memory);
    if (y.rank() < 2 || y.rank() > 4 || y.size(0) != TRIAL_INSTANCES || y.isEmpty()) {
      throw new IllegalArgumentException(
          "for a batch of " + TRIAL_INSTANCES + " it gives " + Arrays.toString(y.shape()));
    }
    List<Long> output = Arrays.stream(y.shape()).skip(1).boxed().toList();
    Stage stage = new Stage(reloaded(draft.layer()), draft.input(), output, draft.stepwise());
    StageRunner runner;
    try {
      runner = new StageRunner(stage, parameters, false, DataType.FLOAT);
      if (stage.parameters() != draft.parameters()
          || !runner.forward(x.dup(), false, memory).equalsWithEps(y, 1e-4)) {
        throw new IllegalStateException("the loaded copy gives other values");
      }
    } catch (RuntimeException e) {
      throw new BadInputException(unsaveable(e), e);
    }
    if (parameters != null) {
      runner.writeGradientsTo(parameters.like());
    }
    runner.backward(runner.forward(x, true, memory).dup(), memory);
    return stage;
  }

  private static Layer reloaded(Layer layer) {
    try {
      LayerJson.Written saved = LayerJson.write(layer);
      return LayerJson.allowing(saved.own()).read(saved.json(), Layer.class);
    } catch (IOException e) {
      throw new BadInputException(unsaveable(e), e);
    }
  }

  static String unsaveable(Exception cause) {
    return "cannot be saved and loaded: "
        + Causes.describe(cause)
        + ". It needs a named, static class, a constructor without arguments, and ND4J's"
        + " @JsonProperty on each field";
  }

  /** The same standard normal values every time. */
  static INDArray noise(DataType type, long... shape) {
    Random random = new Random(Arrays.hashCode(shape));
    double[] values = new double[Math.toIntExact(Arrays.stream(shape).reduce(1, (a, b) -> a * b))];
    Arrays.setAll(values, i -> random.nextGaussian());
    return Nd4j.create(values, shape, DataType.DOUBLE).castTo(type);
  }
}
