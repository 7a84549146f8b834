package org.biomil.networks.internal.encoder;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.biomil.aggregation.internal.layer.FormulaLayer;
import org.biomil.data.BadInputException;
import org.deeplearning4j.nn.api.Layer;
import org.deeplearning4j.nn.api.ParamInitializer;
import org.deeplearning4j.nn.conf.InputPreProcessor;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.inputs.InputType;
import org.deeplearning4j.nn.conf.layers.BaseLayer;
import org.deeplearning4j.nn.conf.memory.LayerMemoryReport;
import org.deeplearning4j.optimize.api.TrainingListener;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.shade.jackson.annotation.JsonCreator;
import org.nd4j.shade.jackson.annotation.JsonProperty;

/**
 * A user's stack of DL4J layers, applied to each instance on its own, as the first layer of a
 * graph. Its shapes are those of {@link Encoder#build}. Parameter {@code W} of the stack's first
 * layer is {@code 0.W}.
 */
public final class StackLayer extends BaseLayer {
  @JsonProperty private final InstanceLayout layout;
  @JsonProperty private final int margin;
  @JsonProperty private final List<Stage> stages;

  @JsonCreator
  StackLayer(
      @JsonProperty("layout") InstanceLayout layout,
      @JsonProperty("margin") int margin,
      @JsonProperty("stages") List<Stage> stages) {
    this.layout = layout;
    this.margin = margin;
    this.stages = List.copyOf(stages);
    gradientNormalization = null;
    gradientNormalizationThreshold = Double.NaN;
    long values = layout.channels() * (layout.width() + 2L * margin);
    if (margin < 0 || margin > OwnEncoder.MAX_MARGIN || stages.isEmpty()) {
      throw new BadInputException("expected an encoder with layers and a margin within its limit");
    }
    for (Stage stage : stages) {
      if (Stage.size(stage.input()) != values) {
        throw new BadInputException(
            "expected an encoder layer for " + values + " values, found " + stage.input());
      }
      values = Stage.size(stage.output());
    }
    FormulaLayer.checkSize("the features that the encoder gives each instance", values);
  }

  /** Where the instances lie. */
  public InstanceLayout layout() {
    return layout;
  }

  /** The samples on each side of an instance that are read with it. */
  public int margin() {
    return margin;
  }

  /** The layers, from the input on. */
  public List<Stage> stages() {
    return stages;
  }

  /** The classes in the stack that are neither DL4J's nor biomil's. */
  public Set<Class<?>> ownClasses() {
    try {
      return LayerJson.write(this).own();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The size of the output's second axis. */
  public int features() {
    return (int) Stage.size(stages.get(stages.size() - 1).output());
  }

  @Override
  public Layer instantiate(
      NeuralNetConfiguration conf,
      Collection<TrainingListener> listeners,
      int index,
      @Nullable INDArray parameters,
      boolean initialise,
      DataType type) {
    StackRunner layer = new StackRunner(conf, parameters, initialise, type);
    layer.setListeners(listeners);
    layer.setIndex(index);
    layer.setParamsViewArray(parameters);
    layer.setParamTable(initializer().init(conf, parameters, false));
    return layer;
  }

  @Override
  public ParamInitializer initializer() {
    return StackInitializer.INSTANCE;
  }

  @Override
  public InputType getOutputType(int index, InputType input) {
    return layout.kind() == InstanceLayout.Kind.WHOLE
        ? InputType.feedForward(features())
        : InputType.recurrent(features());
  }

  @Override
  public void setNIn(InputType input, boolean override) {
    // The sizes were fixed when the stack was planned.
  }

  @Override
  public @Nullable InputPreProcessor getPreProcessorForInputType(InputType input) {
    return null;
  }

  @Override
  public boolean isPretrainParam(String name) {
    return false;
  }

  @Override
  public LayerMemoryReport getMemoryReport(InputType input) {
    long count = initializer().numParams(this);
    return new LayerMemoryReport.Builder(layerName, getClass(), input, getOutputType(0, input))
        .standardMemory(count, getIUpdater().stateSize(count))
        .workingMemory(0, 0, 0, 0)
        .cacheMemory(0, 0)
        .build();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof StackLayer that
        && super.equals(that)
        && layout.equals(that.layout)
        && margin == that.margin
        && stages.equals(that.stages);
  }

  @Override
  public int hashCode() {
    return Objects.hash(super.hashCode(), layout, margin, stages);
  }
}
