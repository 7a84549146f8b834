package org.biomil.aggregation.internal.layer;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.biomil.aggregation.Tensor;
import org.biomil.aggregation.internal.autodiff.TensorNode;
import org.biomil.aggregation.internal.autodiff.Values;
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
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** A {@link FormulaLayer} inside a network. */
public class FormulaRunner extends BaseLayer<FormulaLayer> {
  private transient @Nullable INDArray instanceMask;
  private transient @Nullable FormulaPass trained;
  private transient @Nullable FormulaPass inferred;

  FormulaRunner(NeuralNetConfiguration conf, DataType type) {
    super(conf, type);
  }

  /**
   * A side output of the latest inference, {@code [batch, channels, instances or 1]}.
   *
   * @throws IllegalStateException if the layer has not been run for inference
   */
  public Optional<INDArray> report(String name) {
    FormulaPass pass = inferred;
    if (pass == null) {
      throw new IllegalStateException("expected a call of output() first " + layerId());
    }
    return outsideWorkspaces(() -> pass.report(name));
  }

  /**
   * An output layer's mean loss in the latest inference. Unlike the graph's own score, this lets
   * the other layers work in their workspaces.
   */
  public double meanLoss(INDArray labels) {
    FormulaPass pass = Objects.requireNonNull(inferred);
    Tensor terms =
        ((FormulaOutputLayer) layerConf()).loss(pass.y, pass.read(labels, TensorNode.Extent.BAG));
    return TensorNode.numbers(terms).total() / (double) labels.size(0);
  }

  @Override
  public INDArray activate(boolean training, LayerWorkspaceMgr memory) {
    FormulaPass pass = run(training, training);
    trained = training ? pass : null;
    inferred = training ? null : pass;
    Tensor y = outsideWorkspaces(() -> layerConf().activate(pass.y.detach()));
    long[] shape =
        layerConf().outline().pools() ? new long[] {input.size(0), 0} : pass.inputShape.clone();
    shape[1] = y.channels();
    INDArray output = memory.createUninitialized(ArrayType.ACTIVATIONS, dataType, shape, 'c');
    TensorNode.numbers(y).write(output);
    return output;
  }

  @Override
  public Pair<Gradient, INDArray> backpropGradient(INDArray epsilon, LayerWorkspaceMgr memory) {
    FormulaPass pass = trained == null ? run(true, true) : trained;
    return backward(
        pass, layerConf().activate(pass.y), pass.read(epsilon, pass.y.extent).values, memory);
  }

  Pair<Gradient, INDArray> backward(
      FormulaPass pass, Tensor output, Values seed, LayerWorkspaceMgr memory) {
    trained = null;
    Map<String, INDArray> views = gradientViews == null ? Map.of() : gradientViews;
    pass.backward(output, seed, views);
    Gradient result = new DefaultGradient(gradientsFlattened);
    views.forEach((name, view) -> result.setGradientFor(name, view, 'c'));
    if (!layerConf().passesGradient()) {
      return new Pair<>(result, null);
    }
    INDArray epsilon =
        memory.createUninitialized(ArrayType.ACTIVATION_GRAD, dataType, pass.inputShape, 'c');
    pass.x.gradient().write(epsilon);
    return new Pair<>(result, epsilon);
  }

  FormulaPass run(boolean training, boolean taped) {
    assertInputSet(false);
    SplittableRandom random = training ? FormulaInitializer.dropout(conf, iterationCount) : null;
    return outsideWorkspaces(() -> new FormulaPass(this, instanceMask, random, taped));
  }

  @Override
  public Pair<INDArray, MaskState> feedForwardMaskArray(INDArray mask, MaskState state, int batch) {
    instanceMask = mask;
    return new Pair<>(layerConf().outline().pools() ? null : mask, state);
  }

  /** DL4J clears masks by setting null here; anything else is a mask of labels. */
  @Override
  public void setMaskArray(@Nullable INDArray mask) {
    super.setMaskArray(mask);
    if (mask == null) {
      instanceMask = null;
    }
  }

  @Override
  public void setInput(INDArray array, LayerWorkspaceMgr memory) {
    super.setInput(array, memory);
    trained = null;
  }

  @Override
  public void clear() {
    super.clear();
    instanceMask = null;
    trained = null;
  }

  /** Parameters are c-ordered, unlike those of DL4J's own layers. */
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

  private static <T> T outsideWorkspaces(Supplier<T> work) {
    MemoryWorkspace none = Nd4j.getMemoryManager().scopeOutOfWorkspaces();
    try {
      return work.get();
    } finally {
      none.close();
    }
  }
}
