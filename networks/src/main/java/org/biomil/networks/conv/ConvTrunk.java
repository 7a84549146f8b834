package org.biomil.networks.conv;

import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.biomil.data.BadInputException;
import org.deeplearning4j.nn.api.ParamInitializer;
import org.deeplearning4j.nn.conf.InputPreProcessor;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.RNNFormat;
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
 * A stack of {@link ConvUnit}s as one DL4J layer. Floats on a CPU run in threaded kernels, which
 * are fastest with {@code jdk.incubator.vector}; doubles, CUDA and {@code -Dbiomil.kernels=nd4j}
 * use ND4J ops on the same parameters.
 *
 * <p>The input is [batch, channels, time], with an optional [batch, time] mask that is ones and
 * then zeros. What lies under the zeros never changes a result. The output is [batch, maps, {@link
 * #outputLength}] or, with {@link Builder#crops}, [batch, {@link #features}, crops], with its mask.
 * Masked outputs are zero.
 *
 * <p>The parameters are four vectors, each holding its units in order: {@code W} (each unit's
 * [maps, inputs, width], row-major), {@code b}, and for units with batch norm {@code gamma} and
 * {@code running} (all the means, then all the variances). The running statistics move a tenth of
 * the way to the batch's in each backward pass, and have no gradient and no weight decay.
 */
public final class ConvTrunk extends BaseLayer {
  @JsonProperty private final int channels;
  @JsonProperty private final List<ConvUnit> units;
  @JsonProperty private final @Nullable Crops crops;
  @JsonProperty private final Readout readout;
  @JsonProperty private final boolean firstLayer;

  @JsonCreator
  ConvTrunk(
      @JsonProperty("channels") int channels,
      @JsonProperty("units") List<ConvUnit> units,
      @JsonProperty("crops") @Nullable Crops crops,
      @JsonProperty("readout") Readout readout,
      @JsonProperty("firstLayer") boolean firstLayer) {
    this(new Builder(channels, units).cut(crops, readout, firstLayer));
  }

  private ConvTrunk(Builder builder) {
    super(builder);
    this.channels = builder.channels;
    this.units = builder.units;
    this.crops = builder.crops;
    this.readout = builder.readout;
    this.firstLayer = builder.firstLayer;
    validate();
    initializeConstraints(builder);
  }

  /** Starts a trunk for signals of so many channels. */
  public static Builder builder(int channels, List<ConvUnit> units) {
    return new Builder(channels, units);
  }

  /** The channels of the input. */
  public int channels() {
    return channels;
  }

  /** The units, from the input on. */
  public List<ConvUnit> units() {
    return units;
  }

  /** How the input is cut, or null if the output is a signal. */
  public @Nullable Crops crops() {
    return crops;
  }

  /** How each crop's output becomes features. */
  public Readout readout() {
    return readout;
  }

  /** The size of the output's second axis. */
  public int features() {
    long each =
        crops == null ? 1 : readout.flattens() ? outputLength(crops.width()) : readout.bins();
    return TrunkLimits.check(
        "a number of features", each * inputs(units.size()), 1, TrunkLimits.SAMPLES);
  }

  /** The positions that the last unit gives for a signal or crop of {@code length} samples. */
  public int outputLength(int length) {
    int left = length;
    for (ConvUnit unit : units) {
      left = unit.outputLength(left);
    }
    return left;
  }

  /** The input samples between neighbouring output positions. */
  public int totalStride() {
    return strideBefore(units.size());
  }

  /** The number of consecutive samples that one output position depends on. */
  public int receptiveField() {
    long field = 1;
    for (int u = 0; u < units.size(); u++) {
      ConvUnit unit = units.get(u);
      field += (unit.reach() + (unit.pool() - 1L) * unit.stride()) * strideBefore(u);
    }
    return TrunkLimits.check("a receptive field", field, 1, TrunkLimits.SAMPLES);
  }

  /** The first sample that output position 0 depends on: negative when there is padding. */
  public int receptiveStart() {
    int start = 0;
    for (int u = 0; u < units.size(); u++) {
      start -= units.get(u).zerosBefore() * strideBefore(u);
    }
    return start;
  }

  boolean firstLayer() {
    return firstLayer;
  }

  /** The channels that enter unit {@code u}; one past the last unit, those of the output. */
  int inputs(int u) {
    return u == 0 ? channels : units.get(u - 1).maps();
  }

  /** The unit whose input the skip of unit {@code u} carries. */
  int skipSource(int u) {
    return u + 1 - units.get(u).skip();
  }

  /** The factor by which the skip of unit {@code u} subsamples. */
  int skipStride(int u) {
    return strideBefore(u) * units.get(u).stride() / strideBefore(skipSource(u));
  }

  private int strideBefore(int u) {
    int stride = 1;
    for (ConvUnit unit : units.subList(0, u)) {
      stride =
          TrunkLimits.check(
              "a total stride",
              (long) stride * unit.stride() * unit.pool(),
              1,
              TrunkLimits.SAMPLES);
    }
    return stride;
  }

  private void validate() {
    TrunkLimits.check("a number of channels", channels, 1, TrunkLimits.MAPS);
    TrunkLimits.check("a number of units", units.size(), 1, TrunkLimits.UNITS);
    for (int u = 0, free = 0; u < units.size(); u++) {
      TrunkLimits.check("a skip at unit " + (u + 1), units.get(u).skip(), 0, u + 1 - free);
      for (ConvUnit spanned : units.subList(skipSource(u), u + 1)) {
        if (spanned.zerosBefore() + spanned.zerosAfter() != spanned.reach()) {
          throw new BadInputException(
              "the skip at unit " + (u + 1) + " spans a unit whose padding changes the length");
        }
        free = u + 1;
      }
    }
    if (crops != null && crops.kind() == Crops.Kind.WHOLE) {
      if (readout.flattens()) {
        throw new BadInputException("a whole signal has no fixed length to flatten; pool it");
      }
    } else if (crops != null && outputLength(crops.width()) == 0) {
      throw tooShort(crops.width());
    }
    // Each of these refuses a size past its limit.
    totalStride();
    receptiveField();
    features();
    initializer().numParams(this);
  }

  BadInputException tooShort(int length) {
    return new BadInputException(
        length
            + " samples are too few for convolutions with a receptive field of "
            + receptiveField()
            + " and a total stride of "
            + totalStride());
  }

  @Override
  public org.deeplearning4j.nn.api.Layer instantiate(
      NeuralNetConfiguration conf,
      Collection<TrainingListener> listeners,
      int index,
      INDArray parameters,
      boolean initialize,
      DataType type) {
    if (getWeightNoise() != null) {
      throw new IllegalArgumentException("ConvTrunk does not support weight noise");
    }
    TrunkLayer layer = new TrunkLayer(conf, type);
    layer.setListeners(listeners);
    layer.setIndex(index);
    layer.setParamsViewArray(parameters);
    layer.setParamTable(initializer().init(conf, parameters, initialize));
    return layer;
  }

  @Override
  public ParamInitializer initializer() {
    return TrunkInitializer.INSTANCE;
  }

  @Override
  public InputType getOutputType(int index, InputType input) {
    if (!(input instanceof InputType.InputTypeRecurrent signal)
        || signal.getSize() != channels
        || signal.getFormat() != RNNFormat.NCW) {
      throw new IllegalArgumentException(
          "expected input of [batch, " + channels + ", time], found " + input);
    }
    int time = (int) signal.getTimeSeriesLength();
    if (crops != null && crops.kind() == Crops.Kind.WHOLE) {
      return InputType.feedForward(features());
    }
    return InputType.recurrent(
        features(), time < 1 ? -1 : crops == null ? outputLength(time) : crops.count(time));
  }

  @Override
  public void setNIn(InputType input, boolean override) {
    // The channels are fixed when the trunk is built; getOutputType checks them.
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
    return new LayerMemoryReport.Builder(layerName, ConvTrunk.class, input, getOutputType(0, input))
        .standardMemory(count, getIUpdater().stateSize(count))
        .workingMemory(0, 0, 0, 0)
        .cacheMemory(0, 0)
        .build();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ConvTrunk that
        && super.equals(that)
        && channels == that.channels
        && units.equals(that.units)
        && Objects.equals(crops, that.crops)
        && readout.equals(that.readout)
        && firstLayer == that.firstLayer;
  }

  @Override
  public int hashCode() {
    return Objects.hash(super.hashCode(), channels, units, crops, readout, firstLayer);
  }

  /** Also takes DL4J's options for a layer, but for the activation, which each unit sets. */
  @SuppressWarnings("unchecked") // DL4J declares build() with a free type parameter.
  public static final class Builder extends BaseLayer.Builder<Builder> {
    private final int channels;
    private final List<ConvUnit> units;
    private @Nullable Crops crops;
    private Readout readout = Readout.flatten();
    private boolean firstLayer;

    private Builder(int channels, List<ConvUnit> units) {
      this.channels = channels;
      this.units = List.copyOf(units);
    }

    /** Cuts the input into crops and turns each into a vector of features. */
    public Builder crops(Crops crops, Readout readout) {
      return cut(crops, readout, firstLayer);
    }

    /** Says that nothing before this layer learns, which saves computing its input's gradient. */
    public Builder firstLayer() {
      return cut(crops, readout, true);
    }

    private Builder cut(@Nullable Crops crops, Readout readout, boolean firstLayer) {
      this.crops = crops;
      this.readout = Objects.requireNonNull(readout, "readout");
      this.firstLayer = firstLayer;
      return this;
    }

    /**
     * The layer's configuration.
     *
     * @throws BadInputException if the sizes do not fit together or are too large
     */
    @Override
    public ConvTrunk build() {
      return new ConvTrunk(this);
    }
  }
}
