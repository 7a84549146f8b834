package org.biomil.networks.internal.encoder;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import org.biomil.aggregation.internal.autodiff.Heap;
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
import org.nd4j.linalg.api.memory.MemoryWorkspace;
import org.nd4j.linalg.api.memory.conf.WorkspaceConfiguration;
import org.nd4j.linalg.api.memory.enums.LearningPolicy;
import org.nd4j.linalg.api.memory.enums.SpillPolicy;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** A {@link StackLayer} inside a running network. */
final class StackRunner extends BaseLayer<StackLayer> {
  /** Prediction sends about so many input values through the stack at once. */
  private static final int VALUES_AT_ONCE = 1 << 15;

  private static final String WORKSPACE = "biomil-encoder";
  private static final WorkspaceConfiguration REUSED =
      WorkspaceConfiguration.builder()
          .initialSize(0)
          .policyLearning(LearningPolicy.FIRST_LOOP)
          .policySpill(SpillPolicy.REALLOCATE)
          .build();

  private final transient List<StageRunner> stages = new ArrayList<>();
  private transient @Nullable InstanceWindows trained;

  StackRunner(
      NeuralNetConfiguration conf,
      @Nullable INDArray parameters,
      boolean initialise,
      DataType type) {
    super(conf, type);
    List<Stage> planned = layerConf().stages();
    for (int s = 0; s < planned.size(); s++) {
      INDArray own = StackInitializer.part(planned, s, parameters);
      stages.add(new StageRunner(planned.get(s), own, initialise, type));
    }
  }

  @Override
  public void setBackpropGradientsViewArray(INDArray all) {
    super.setBackpropGradientsViewArray(all);
    for (int s = 0; s < stages.size(); s++) {
      INDArray own = StackInitializer.part(layerConf().stages(), s, all);
      if (own != null) {
        stages.get(s).writeGradientsTo(own);
      }
    }
  }

  @Override
  public INDArray activate(boolean training, LayerWorkspaceMgr memory) {
    assertInputSet(false);
    int channels = layerConf().layout().channels();
    if (input.rank() != 3 || input.size(1) != channels) {
      throw new IllegalArgumentException(
          "expected [batch, " + channels + ", time], found " + Arrays.toString(input.shape()));
    }
    InstanceWindows windows = windows(input.size(0), input.size(2), maskArray);
    int features = layerConf().features();
    long[] shape = windows.outputShape(features);
    float[] samples = Heap.copy(input);
    float[] output = new float[Math.toIntExact(Arrays.stream(shape).reduce(1, (a, b) -> a * b))];
    trained = training ? windows : null;
    if (training) {
      beginStep();
      windows.scatter(
          through(windows.read(samples, 0, windows.count()), true, memory), 0, features, output);
    } else {
      predict(windows, samples, output);
    }
    return memory.leverageTo(ArrayType.ACTIVATIONS, Heap.array(output, shape).castTo(dataType));
  }

  /** Dropout draws on this thread's generator, so it must not depend on what the thread did. */
  private void beginStep() {
    long own = new SplittableRandom(conf.getSeed() + ((long) index << 48)).nextLong();
    Nd4j.getRandom().setSeed(new SplittableRandom(own + iterationCount).nextLong(1, 1L << 62));
    stages.forEach(stage -> stage.begin(iterationCount));
  }

  /** A few windows at a time, in memory that is then used again. */
  private void predict(InstanceWindows windows, float[] samples, float[] output) {
    LayerWorkspaceMgr memory =
        LayerWorkspaceMgr.builder()
            .defaultWorkspace(WORKSPACE, REUSED)
            .with(ArrayType.RNN_FF_LOOP_WORKING_MEM, WORKSPACE + "-step", REUSED)
            .build();
    int atOnce = Math.max(1, VALUES_AT_ONCE / windows.size());
    for (int from = 0; from < windows.count(); from += atOnce) {
      MemoryWorkspace scope = memory.notifyScopeEntered(ArrayType.ACTIVATIONS);
      try (scope) {
        INDArray x = windows.read(samples, from, Math.min(windows.count(), from + atOnce));
        windows.scatter(through(x, false, memory), from, layerConf().features(), output);
      } finally {
        stages.forEach(StageRunner::clear);
      }
    }
  }

  private float[] through(INDArray windows, boolean training, LayerWorkspaceMgr memory) {
    INDArray x = windows.castTo(dataType);
    for (StageRunner stage : stages) {
      x = stage.forward(x, training, memory);
    }
    return Heap.copy(x);
  }

  @Override
  public Pair<Gradient, INDArray> backpropGradient(INDArray epsilon, LayerWorkspaceMgr memory) {
    InstanceWindows windows = Objects.requireNonNull(trained, "expected a training pass first");
    INDArray slope = windows.gather(Heap.copy(epsilon), layerConf().features()).castTo(dataType);
    Gradient result = new DefaultGradient();
    for (int s = stages.size() - 1; s >= 0; s--) {
      StageRunner stage = stages.get(s);
      if (slope != null) {
        slope = stage.backward(slope, memory);
        stage.finishGradients(input.size(0));
      }
      stage.clear();
    }
    if (gradientViews != null) {
      gradientViews.forEach(result::setGradientFor);
    }
    // Nothing before an encoder learns, but DL4J adds this to the gradients of its siblings.
    return new Pair<>(
        result, memory.create(ArrayType.ACTIVATION_GRAD, dataType, input.shape(), 'c'));
  }

  @Override
  public double calcRegularizationScore(boolean backpropOnly) {
    return stages.stream().mapToDouble(StageRunner::penalty).sum();
  }

  @Override
  public Pair<INDArray, MaskState> feedForwardMaskArray(
      @Nullable INDArray mask, MaskState state, int batch) {
    super.feedForwardMaskArray(mask, state, batch);
    return new Pair<>(
        mask == null ? null : windows(mask.size(0), mask.size(1), mask).outputMask(), state);
  }

  private InstanceWindows windows(long bags, long time, @Nullable INDArray mask) {
    return new InstanceWindows(
        layerConf().layout(), layerConf().margin(), (int) bags, (int) time, mask);
  }

  /** Each stage orders its own values, so the vector is copied as it is. */
  @Override
  public void setParams(INDArray values) {
    if (paramsFlattened != null) {
      paramsFlattened.assign(values.reshape(paramsFlattened.shape()));
    }
  }

  @Override
  public boolean isPretrainLayer() {
    return false;
  }
}
