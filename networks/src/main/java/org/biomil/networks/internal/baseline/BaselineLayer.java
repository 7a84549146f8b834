package org.biomil.networks.internal.baseline;

import java.util.Collection;
import java.util.List;
import org.deeplearning4j.nn.api.ParamInitializer;
import org.deeplearning4j.nn.conf.GradientNormalization;
import org.deeplearning4j.nn.conf.InputPreProcessor;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.inputs.InputType;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.deeplearning4j.nn.conf.memory.LayerMemoryReport;
import org.deeplearning4j.optimize.api.TrainingListener;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.learning.config.IUpdater;
import org.nd4j.linalg.learning.config.NoOp;
import org.nd4j.linalg.learning.regularization.Regularization;
import org.nd4j.shade.jackson.annotation.JsonIgnore;
import org.nd4j.shade.jackson.annotation.JsonProperty;

/**
 * A frozen DL4J layer whose one parameter vector, {@value #PARAMETER}, holds a fitted model.
 *
 * <p>It maps bags {@code [batch, inputs, instances]} with an optional mask {@code [batch,
 * instances]} to scores {@code [batch, outputs, instances]}, which are 0 at padding. Training a
 * graph leaves it unchanged and passes no gradient through it.
 *
 * <p>A subclass needs only {@link #decode}. The widths come from {@link #sized} or a model file.
 */
public abstract class BaselineLayer extends Layer {
  /** The name of the parameter vector. */
  public static final String PARAMETER = "model";

  private static final int MAX_WIDTH = 1 << 20;

  @JsonProperty private int inputs;
  @JsonProperty private int outputs;
  @JsonProperty private int size;

  /** A fitted model, as the layer runs it. */
  public interface Scorer {
    /**
     * Maps one bag {@code [instance][inputs]} to {@code [instance][outputs]}. Several threads call
     * this at once.
     */
    double[][] score(double[][] bag);
  }

  /** Sets the numbers of values per instance and of parameters, and returns this layer. */
  public final BaselineLayer sized(int inputs, int outputs, int size) {
    this.inputs = inputs;
    this.outputs = outputs;
    this.size = size;
    return this;
  }

  /** Rebuilds the model from the parameter vector, checking it against the layer's widths. */
  protected abstract Scorer decode(Unpacker parameters);

  /** The number of features of an instance. */
  public final int inputs() {
    return inputs;
  }

  /** The number of scores of an instance. */
  public final int outputs() {
    return outputs;
  }

  /**
   * The number of parameters. DL4J asks for it before it runs a layer, so the widths are checked
   * here.
   */
  final int size() {
    Unpacker.require(
        inputs > 0 && inputs <= MAX_WIDTH && outputs > 0 && outputs <= MAX_WIDTH && size > 0,
        "1 to " + MAX_WIDTH + " values per instance");
    return size;
  }

  @Override
  public org.deeplearning4j.nn.api.Layer instantiate(
      NeuralNetConfiguration conf,
      Collection<TrainingListener> listeners,
      int index,
      INDArray view,
      boolean initialize,
      DataType type) {
    BaselineRuntime layer = new BaselineRuntime(conf, type, view);
    layer.setListeners(listeners);
    layer.setIndex(index);
    initializer().init(conf, view, initialize);
    return layer;
  }

  @Override
  public ParamInitializer initializer() {
    return new BaselineParameters();
  }

  @Override
  public InputType getOutputType(int index, InputType input) {
    if (!(input instanceof InputType.InputTypeRecurrent bags) || bags.getSize() != inputs) {
      throw new IllegalArgumentException(
          "expected bags [batch, " + inputs + ", instances], found " + input);
    }
    return InputType.recurrent(outputs, bags.getTimeSeriesLength());
  }

  @Override
  public void setNIn(InputType input, boolean override) {
    // The fitted model fixes the width.
  }

  @Override
  public @Nullable InputPreProcessor getPreProcessorForInputType(InputType input) {
    return null;
  }

  @Override
  public List<Regularization> getRegularizationByParam(String name) {
    return List.of();
  }

  @Override
  public boolean isPretrainParam(String name) {
    return false;
  }

  @Override
  public IUpdater getUpdaterByParam(String name) {
    return new NoOp();
  }

  @Override
  @JsonIgnore
  public GradientNormalization getGradientNormalization() {
    return GradientNormalization.None;
  }

  @Override
  @JsonIgnore
  public double getGradientNormalizationThreshold() {
    return 0;
  }

  @Override
  public LayerMemoryReport getMemoryReport(InputType input) {
    return new LayerMemoryReport.Builder(layerName, getClass(), input, getOutputType(0, input))
        .standardMemory(size, 0)
        .workingMemory(0, 0, 0, 0)
        .cacheMemory(0, 0)
        .build();
  }
}
