package org.biomil.networks.conv;

import static org.biomil.networks.conv.Ops.allocate;
import static org.biomil.networks.conv.Ops.allocateCopy;
import static org.biomil.networks.conv.Ops.slice;
import static org.biomil.networks.conv.ParameterLayout.part;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.ops.transforms.Transforms;

/**
 * One unit's forward pass over all pieces in ND4J ops, with what its backward pass needs: the
 * normalised convolution, the activation and the output. All else is computed in place. The
 * backward pass overwrites those three, so it can run only once.
 */
final class Nd4jUnit implements AutoCloseable {
  final INDArray x;

  /** The output. It is the activation itself if the unit does not pool. */
  final INDArray y;

  final int[] outputLengths;

  private final ConvUnit unit;
  private final ParameterLayout layout;
  private final int u;
  private final INDArray parameters;
  private final Nd4jMasks masks;
  private final Nd4jConvolution convolution;
  private final int[] convolvedLengths;

  /** The valid positions behind the batch's statistics; 0 if they are not used. */
  private final double count;

  /** The activation itself if the unit has no batch norm. */
  private final INDArray normalised;

  private final INDArray activation;
  private final @Nullable Statistics statistics;

  private record Statistics(INDArray mean, INDArray variance) {
    INDArray deviation() {
      return Transforms.sqrt(variance.add(ParameterLayout.EPSILON), false);
    }
  }

  /** Runs unit {@code u} on x, which is zero past {@code lengths}. */
  Nd4jUnit(
      ConvTrunk trunk,
      int u,
      TrunkEngine.Pass pass,
      Nd4jMasks masks,
      INDArray x,
      int[] lengths,
      @Nullable INDArray skipSource) {
    this.unit = trunk.units().get(u);
    this.layout = new ParameterLayout(trunk);
    this.u = u;
    this.parameters = pass.parameters();
    this.masks = masks;
    this.x = x;
    convolution = new Nd4jConvolution(unit, x);
    convolvedLengths = Arrays.stream(lengths).map(unit::convolvedLength).toArray();
    outputLengths = Arrays.stream(lengths).map(unit::outputLength).toArray();
    count =
        unit.batchNorm() && pass.batchStatistics()
            ? Arrays.stream(convolvedLengths).asDoubleStream().sum()
            : 0;
    normalised = convolution.forward(weights(parameters));
    activation = unit.batchNorm() ? allocate(x.dataType(), normalised.shape()) : normalised;
    statistics = unit.batchNorm() ? normalise() : null;
    activation.addi(perMap(parameters, layout.bias(u)));
    if (skipSource != null) {
      long time = activation.size(1);
      long shared = Math.min(unit.maps(), skipSource.size(2));
      slice(activation, 0, 1, time, shared)
          .addi(slice(skipSource, 0, trunk.skipStride(u), time, shared));
    }
    if (unit.relu()) {
      Transforms.relu(activation, false);
    }
    y = masks.apply(unit.pool() == 1 ? activation : pool(), outputLengths);
  }

  /**
   * From the gradient of y, which it uses up, to that just before the ReLU, which must be closed.
   */
  INDArray activateBackward(INDArray g) {
    INDArray delta = masks.apply(g, outputLengths);
    if (unit.pool() > 1) {
      try (g) {
        delta = poolBackward(g);
      }
    }
    return unit.relu() ? delta.muli(Transforms.sign(activation, false)) : delta;
  }

  /**
   * Sets this unit's part of {@code gradient}, and turns {@code delta} in place into the gradient
   * of the convolution. Frees what the forward pass kept.
   */
  void parametersBackward(INDArray delta, INDArray gradient) {
    INDArray dBias = masks.total(delta, convolvedLengths);
    perMap(gradient, layout.bias(u)).assign(dBias);
    if (statistics != null) {
      INDArray dGain = masks.total(delta.mul(normalised, activation), convolvedLengths);
      perMap(gradient, layout.gain(u)).assign(dGain);
      if (count > 0) {
        delta.subi(normalised.muli(dGain.div(count)).addi(dBias.div(count)));
        masks.apply(delta, convolvedLengths);
      }
      delta.muli(perMap(parameters, layout.gain(u)).div(statistics.deviation()));
    }
    close();
    convolution.weightsBackward(delta, weights(gradient));
  }

  /** See {@link Nd4jConvolution#inputBackward}. */
  INDArray inputBackward(INDArray dz) {
    return convolution.inputBackward(dz, weights(parameters));
  }

  void updateRunning(double rate) {
    if (count > 0 && statistics != null) {
      perMap(parameters, layout.mean(u)).muli(1 - rate).addi(statistics.mean().mul(rate));
      perMap(parameters, layout.variance(u)).muli(1 - rate).addi(statistics.variance().mul(rate));
    }
  }

  /** Frees what only the backward pass needs. */
  void keepOnlyOutput() {
    if (unit.batchNorm()) {
      normalised.close();
    }
    if (unit.pool() > 1) {
      activation.close();
    }
  }

  @Override
  public void close() {
    keepOnlyOutput();
    y.close();
  }

  /** Normalises the convolution in place, and leaves it times the gain as the activation. */
  private Statistics normalise() {
    INDArray mean =
        count > 0
            ? masks.total(normalised, convolvedLengths).divi(count).detach()
            : perMap(parameters, layout.mean(u));
    normalised.subi(mean);
    INDArray variance =
        count > 0
            ? masks
                .total(normalised.mul(normalised, activation), convolvedLengths)
                .divi(count)
                .detach()
            : perMap(parameters, layout.variance(u));
    Statistics found = new Statistics(mean, variance);
    normalised.divi(found.deviation()).mul(perMap(parameters, layout.gain(u)), activation);
    return found;
  }

  private INDArray pool() {
    INDArray pooled = allocateCopy(inWindows(activation, 0));
    for (int k = 1; k < unit.pool(); k++) {
      if (unit.average()) {
        pooled.addi(inWindows(activation, k));
      } else {
        Transforms.max(pooled, inWindows(activation, k), false);
      }
    }
    return unit.average() ? pooled.divi(unit.pool()) : pooled;
  }

  /** Shares g out evenly, or gives it to the first maximum of each window. */
  private INDArray poolBackward(INDArray g) {
    INDArray delta = allocate(g.dataType(), activation.shape()).assign(0);
    if (unit.average()) {
      g.divi(unit.pool());
      for (int k = 0; k < unit.pool(); k++) {
        inWindows(delta, k).assign(g);
      }
      return delta;
    }
    try (INDArray taken = allocate(g.dataType(), g.shape())) {
      for (int k = 0; k < unit.pool(); k++) {
        Ops.atMaximum(taken.assign(inWindows(activation, k)).subi(y)).muli(g);
        inWindows(delta, k).assign(taken);
        g.subi(taken);
      }
    }
    return delta;
  }

  /** A view of position k of every pooling window. */
  private INDArray inWindows(INDArray signal, int k) {
    return slice(signal, k, unit.pool(), signal.size(1) / unit.pool(), unit.maps());
  }

  private INDArray weights(INDArray all) {
    return part(all, layout.weights(u), layout.weights(u + 1))
        .reshape('c', unit.maps(), x.size(2), unit.width());
  }

  private INDArray perMap(INDArray all, int from) {
    return part(all, from, from + unit.maps()).reshape('c', 1, 1, unit.maps());
  }
}
