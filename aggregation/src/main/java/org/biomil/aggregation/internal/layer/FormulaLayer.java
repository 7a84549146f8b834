package org.biomil.aggregation.internal.layer;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.biomil.aggregation.Tensor;
import org.biomil.aggregation.internal.autodiff.GradientTape;
import org.biomil.aggregation.internal.autodiff.Parameter;
import org.biomil.aggregation.internal.autodiff.Scope;
import org.biomil.aggregation.internal.autodiff.ShapeValues;
import org.biomil.aggregation.internal.autodiff.TensorNode;
import org.biomil.aggregation.internal.autodiff.TensorNode.Extent;
import org.biomil.aggregation.internal.autodiff.Values;
import org.biomil.data.BadInputException;
import org.deeplearning4j.nn.api.Layer;
import org.deeplearning4j.nn.api.ParamInitializer;
import org.deeplearning4j.nn.conf.InputPreProcessor;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.inputs.InputType;
import org.deeplearning4j.nn.conf.layers.FeedForwardLayer;
import org.deeplearning4j.nn.conf.memory.LayerMemoryReport;
import org.deeplearning4j.optimize.api.TrainingListener;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * A DL4J layer given by one formula, from which its parameters, gradient, CUDA form and ONNX form
 * follow.
 *
 * <p>The input is {@code [batch, nIn, instances]} with an optional mask, or {@code [batch, nIn]},
 * which counts as one instance. The output keeps the instances and their mask, with zeros at the
 * padding, unless the formula has reduced them. Subclasses save their settings as Jackson
 * properties.
 */
public abstract class FormulaLayer extends FeedForwardLayer {
  /** The most features, hidden units or classes. */
  public static final int MAX_CHANNELS = 1 << 16;

  private static final int MAX_INPUTS = 1 << 22;

  private transient @Nullable Outline outline;

  /** What a formula is like, whatever its input. */
  record Outline(List<Parameter> parameters, int channels, boolean pools) {}

  /**
   * A formula in some back end.
   *
   * @param pools whether the output has one value per bag rather than per instance
   * @param reports the side outputs, by name
   */
  public record Trace(Values output, boolean pools, Map<String, Values> reports) {}

  /** A layer with {@code inputs} channels; 0 leaves them to {@code setInputTypes} or Jackson. */
  protected FormulaLayer(int inputs) {
    nIn = inputs;
    gradientNormalization = null;
    gradientNormalizationThreshold = Double.NaN;
  }

  /** The output for {@code x}, which has {@code nIn} channels per instance. */
  protected abstract Tensor define(Scope scope, Tensor x);

  /** Whether layers before this one learn. If not, the input's gradient is never computed. */
  protected boolean passesGradient() {
    return true;
  }

  /** What the layer gives out, from the result of {@link #define}. */
  protected Tensor activate(Tensor defined) {
    return defined;
  }

  /** Refuses a number of channels that is out of range. */
  public static int checkSize(String what, long size) {
    if (size < 1 || size > MAX_CHANNELS) {
      throw new BadInputException(what + ": expected 1 to " + MAX_CHANNELS + ", found " + size);
    }
    return (int) size;
  }

  /** Refuses a dropout rate that is out of range. */
  public static double checkDropout(double rate) {
    if (!(rate >= 0 && rate < 1)) {
      throw new BadInputException("dropout: expected at least 0 and less than 1, found " + rate);
    }
    return rate;
  }

  /** The formula as at inference, applied to {@code input} in the back end of that. */
  public Trace trace(Values input, Function<Parameter, Values> parameters) {
    Scope scope = new Scope(parameters, null, null);
    TensorNode output = (TensorNode) activate(define(scope, instances(input, null)));
    Map<String, Values> reports = new LinkedHashMap<>();
    scope.reports.forEach((name, value) -> reports.put(name, TensorNode.values(value.get())));
    return new Trace(output.values, output.extent != Extent.INSTANCE, reports);
  }

  TensorNode instances(Values input, @Nullable GradientTape tape) {
    if (nIn < 1 || nIn > MAX_INPUTS) {
      throw new BadInputException("input channels: expected 1 to " + MAX_INPUTS + ", found " + nIn);
    }
    return new TensorNode(input, (int) nIn, Extent.INSTANCE, tape);
  }

  Outline outline() {
    if (outline == null) {
      ShapeValues blank = new ShapeValues();
      Map<String, Parameter> parameters = new LinkedHashMap<>();
      Function<Parameter, Values> collect =
          parameter -> {
            if (!parameter.name().matches("[A-Za-z0-9.-]+") || parameter.rows() < 1) {
              throw new IllegalArgumentException(
                  "expected a parameter with values and a plain name, found " + parameter.name());
            }
            parameters.put(parameter.name(), parameter);
            return blank;
          };
      TensorNode y =
          (TensorNode) activate(define(new Scope(collect, null, null), instances(blank, null)));
      outline =
          new Outline(List.copyOf(parameters.values()), y.channels(), y.extent != Extent.INSTANCE);
    }
    return outline;
  }

  FormulaRunner runner(NeuralNetConfiguration conf, DataType type) {
    return new FormulaRunner(conf, type);
  }

  @Override
  public Layer instantiate(
      NeuralNetConfiguration conf,
      Collection<TrainingListener> listeners,
      int index,
      INDArray parameters,
      boolean initialise,
      DataType type) {
    FormulaRunner layer = runner(conf, type);
    layer.setListeners(listeners);
    layer.setIndex(index);
    layer.setParamsViewArray(parameters);
    layer.setParamTable(initializer().init(conf, parameters, initialise));
    return layer;
  }

  @Override
  public ParamInitializer initializer() {
    return new FormulaInitializer();
  }

  @Override
  public InputType getOutputType(int index, InputType input) {
    return input instanceof InputType.InputTypeRecurrent series && !outline().pools()
        ? InputType.recurrent(outline().channels(), series.getTimeSeriesLength())
        : InputType.feedForward(outline().channels());
  }

  @Override
  public void setNIn(InputType input, boolean override) {
    if (nIn <= 0 || override) {
      nIn =
          input instanceof InputType.InputTypeRecurrent series
              ? series.getSize()
              : input.arrayElementsPerExample();
      outline = null;
    }
  }

  @Override
  public @Nullable InputPreProcessor getPreProcessorForInputType(InputType input) {
    return null;
  }

  @Override
  public LayerMemoryReport getMemoryReport(InputType input) {
    long size = initializer().numParams(this);
    return new LayerMemoryReport.Builder(layerName, getClass(), input, getOutputType(-1, input))
        .standardMemory(size, getIUpdater().stateSize(size))
        .workingMemory(0, 0, 0, 0)
        .cacheMemory(0, 0)
        .build();
  }
}
