package org.biomil.networks.conv;

import static org.biomil.networks.conv.Ops.placed;
import static org.biomil.networks.conv.Ops.reshaped;
import static org.biomil.networks.conv.Ops.slice;
import static org.biomil.networks.conv.Ops.total;
import static org.biomil.networks.conv.Ops.zeros;
import static org.biomil.networks.conv.ParameterLayout.part;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.ops.transforms.Transforms;

/** One unit's forward pass over all pieces in ND4J ops, with what its backward pass needs. */
final class Nd4jUnit {
  final INDArray x;
  final INDArray y;
  final int[] outputLengths;

  private final ConvUnit unit;
  private final ParameterLayout layout;
  private final int u;
  private final INDArray parameters;
  private final DataType type;
  private final int time;

  /** The valid positions behind the batch's statistics; 0 if they are not used. */
  private final double count;

  private final INDArray valid;
  private final INDArray windows;
  private final INDArray mean;
  private final INDArray variance;
  private final INDArray normalised;
  private final INDArray a;

  /** Runs unit {@code u} on x, which is zero past {@code lengths}. */
  Nd4jUnit(
      ConvTrunk trunk,
      int u,
      TrunkEngine.Pass pass,
      INDArray x,
      int[] lengths,
      @Nullable INDArray skipSource) {
    this.unit = trunk.units().get(u);
    this.layout = new ParameterLayout(trunk);
    this.u = u;
    this.parameters = pass.parameters();
    this.type = parameters.dataType();
    this.x = x;
    this.time = unit.convolvedLength((int) x.size(1));
    int[] convolved = Arrays.stream(lengths).map(unit::convolvedLength).toArray();
    outputLengths = Arrays.stream(lengths).map(unit::outputLength).toArray();
    count =
        unit.batchNorm() && pass.batchStatistics()
            ? Arrays.stream(convolved).asDoubleStream().sum()
            : 0;
    valid = Ops.mask(type, convolved, time);
    windows = windows();
    INDArray z =
        reshaped(windows.mmul(weights(parameters).transpose()), x.size(0), time, unit.maps());
    if (count > 0) {
      mean = total(z.mul(valid)).divi(count);
      INDArray centred = z.sub(mean).muli(valid);
      variance = total(centred.mul(centred)).divi(count);
    } else {
      mean = unit.batchNorm() ? perMap(parameters, layout.mean(u)) : zeros(type, 1, 1, unit.maps());
      variance = unit.batchNorm() ? perMap(parameters, layout.variance(u)) : mean;
    }
    normalised = unit.batchNorm() ? z.subi(mean).divi(deviation()) : z;
    INDArray sum =
        (unit.batchNorm() ? normalised.mul(perMap(parameters, layout.gain(u))) : z)
            .addi(perMap(parameters, layout.bias(u)));
    if (skipSource != null) {
      long shared = Math.min(unit.maps(), skipSource.size(2));
      slice(sum, 0, 1, time, shared).addi(slice(skipSource, 0, trunk.skipStride(u), time, shared));
    }
    a = unit.relu() ? Transforms.relu(sum, false) : sum;
    INDArray pooled =
        unit.pool() == 1 ? a : unit.average() ? poolWindows().mean(1) : poolWindows().max(1);
    y = reshaped(pooled, x.size(0), time / unit.pool(), unit.maps()).muli(outputMask());
  }

  /** From the gradient of y to that just before the ReLU. */
  INDArray activateBackward(INDArray g) {
    INDArray delta = g.mul(outputMask());
    if (unit.pool() > 1) {
      INDArray route =
          unit.average()
              ? poolWindows().assign(1.0 / unit.pool())
              : Ops.firstMaximum(poolWindows());
      route.muli(reshaped(delta, route.size(0), 1, unit.maps()));
      delta = placed(reshaped(route, x.size(0), y.size(1) * unit.pool(), unit.maps()), 0, time);
    }
    return unit.relu() ? delta.muli(a.gt(0).castTo(type)) : delta;
  }

  /** Sets this unit's part of {@code gradient}, and returns the gradient of z as a matrix. */
  INDArray weightsBackward(INDArray delta, INDArray gradient) {
    INDArray dBias = total(delta);
    perMap(gradient, layout.bias(u)).assign(dBias);
    INDArray dz = delta;
    if (unit.batchNorm()) {
      INDArray dGain = total(delta.mul(normalised));
      perMap(gradient, layout.gain(u)).assign(dGain);
      if (count > 0) {
        dz = delta.sub(normalised.mul(dGain).addi(dBias).divi(count)).muli(valid);
      }
      dz = dz.mul(perMap(parameters, layout.gain(u)).div(deviation()));
    }
    INDArray matrix = reshaped(dz, windows.size(0), unit.maps());
    weights(gradient).assign(matrix.transpose().mmul(windows));
    return matrix;
  }

  /** The gradient of x from that of z. It is not yet zero past each piece's end. */
  INDArray inputBackward(INDArray dz) {
    long inputs = x.size(2);
    INDArray taps = reshaped(dz.mmul(weights(parameters)), windows.size(0), inputs, unit.width());
    INDArray padded = zeros(type, x.size(0), paddedLength(), inputs);
    for (int j = 0; j < unit.width(); j++) {
      tap(padded, j).addi(reshaped(slice(taps.permute(0, 2, 1), j, 1), x.size(0), time, inputs));
    }
    return slice(padded, unit.zerosBefore(), x.size(1)).dup('c');
  }

  void updateRunning(double rate) {
    if (count > 0) {
      perMap(parameters, layout.mean(u)).muli(1 - rate).addi(mean.mul(rate));
      perMap(parameters, layout.variance(u)).muli(1 - rate).addi(variance.mul(rate));
    }
  }

  /** [pieces time, inputs width]: what each position of z is a weighted sum of. */
  private INDArray windows() {
    long inputs = x.size(2);
    INDArray padded = placed(x, unit.zerosBefore(), paddedLength());
    INDArray taps = zeros(type, x.size(0) * time, inputs, unit.width());
    for (int j = 0; j < unit.width(); j++) {
      slice(taps.permute(0, 2, 1), j, 1).assign(reshaped(tap(padded, j), taps.size(0), 1, inputs));
    }
    return taps.reshape('c', taps.size(0), inputs * unit.width());
  }

  private INDArray tap(INDArray padded, int j) {
    return slice(padded, (long) j * unit.dilation(), unit.stride(), time, x.size(2));
  }

  private long paddedLength() {
    return unit.zerosBefore() + x.size(1) + unit.zerosAfter();
  }

  /** A copy of a as [pieces windows, pool, maps]. */
  private INDArray poolWindows() {
    long each = time / unit.pool();
    return reshaped(slice(a, 0, each * unit.pool()), x.size(0) * each, unit.pool(), unit.maps());
  }

  private INDArray outputMask() {
    return Ops.mask(type, outputLengths, time / unit.pool());
  }

  private INDArray deviation() {
    return Transforms.sqrt(variance.add(ParameterLayout.EPSILON), false);
  }

  private INDArray weights(INDArray all) {
    return part(all, layout.weights(u), layout.weights(u + 1))
        .reshape('c', unit.maps(), x.size(2) * unit.width());
  }

  private INDArray perMap(INDArray all, int from) {
    return part(all, from, from + unit.maps()).reshape('c', 1, 1, unit.maps());
  }
}
