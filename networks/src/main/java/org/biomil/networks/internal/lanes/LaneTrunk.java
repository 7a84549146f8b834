package org.biomil.networks.internal.lanes;

import static org.biomil.networks.internal.kernels.LaneKernels.OVERSHOOT;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.biomil.networks.conv.ConvTrunk;
import org.biomil.networks.conv.ConvUnit;
import org.biomil.networks.conv.Crops;
import org.biomil.networks.internal.kernels.Buffers;
import org.biomil.networks.internal.kernels.Convolution;
import org.biomil.networks.internal.kernels.LaneConvolution;
import org.biomil.networks.internal.kernels.LaneGradients;
import org.biomil.networks.internal.kernels.LaneKernels;
import org.biomil.networks.internal.kernels.Matrix;

/**
 * Both passes of a trunk without pooling over a bundle of short crops, such as heartbeats. One such
 * crop is too little work for a matrix product of its own. A bundle's tape holds the padded input
 * of each unit, and its features are a matrix with a row for each feature and a column for each
 * crop.
 */
public final class LaneTrunk {
  private static final int LONGEST_CROP = 256;
  private static final int MOST_MAPS = 64;
  private static final ThreadLocal<Buffers> SCRATCH = ThreadLocal.withInitial(Buffers::new);

  private final LaneKernels kernels;
  private final int lanes;
  private final List<Unit> units = new ArrayList<>();

  /**
   * A unit that takes {@code length} positions, {@code padded} with its zeros, to {@code outputs}.
   */
  private record Unit(
      Convolution.Shape shape,
      int length,
      int padded,
      int outputs,
      LaneConvolution convolution,
      LaneGradients gradients,
      LaneBias bias) {}

  /** A trunk that {@link #suits}, whose weights and biases start at these indices. */
  public LaneTrunk(ConvTrunk trunk, int width, int weightsAt, int biasesAt, LaneKernels kernels) {
    this.kernels = kernels;
    lanes = kernels.lanes();
    int inputs = trunk.channels();
    int length = width;
    for (ConvUnit unit : trunk.units()) {
      Convolution.Shape shape =
          new Convolution.Shape(
              inputs, unit.maps(), unit.width(), unit.stride(), 1, unit.zerosBefore());
      int padded = unit.zerosBefore() + length + unit.zerosAfter();
      int outputs = (padded - unit.width()) / unit.stride() + 1;
      units.add(
          new Unit(
              shape,
              length,
              padded,
              outputs,
              new LaneConvolution(shape, weightsAt),
              new LaneGradients(shape, weightsAt),
              new LaneBias(unit.maps(), biasesAt, unit.relu(), kernels)));
      weightsAt += unit.maps() * inputs * unit.width();
      biasesAt += unit.maps();
      inputs = unit.maps();
      length = outputs;
    }
  }

  /** Whether a trunk is of the kind described above. */
  public static boolean suits(ConvTrunk trunk) {
    Crops crops = trunk.crops();
    return crops != null
        && crops.kind() == Crops.Kind.PACKED
        && crops.width() <= LONGEST_CROP
        && trunk.readout().levels().isEmpty()
        && trunk.units().stream()
            .allMatch(
                unit ->
                    unit.maps() <= MOST_MAPS
                        && unit.pool() == 1
                        && unit.dilation() == 1
                        && unit.skip() == 0
                        && !unit.batchNorm());
  }

  /** Takes the parameters for {@link #forward}. */
  public void load(float[] parameters) {
    for (Unit unit : units) {
      unit.convolution.load(parameters);
      unit.bias.load(parameters);
    }
  }

  /** Takes the parameters for {@link #backward}. */
  public void loadTransposed(float[] parameters) {
    for (int u = 1; u < units.size(); u++) {
      units.get(u).gradients.load(parameters);
    }
  }

  /** Where the crops go, by sample and channel. What an idle lane holds has to be finite. */
  public Matrix input(Buffers tape) {
    return signal(tape, 0);
  }

  /** Takes the {@link #input} to {@code features}. */
  public void forward(Buffers tape, Matrix features) {
    for (int u = 0; u < units.size(); u++) {
      Unit unit = units.get(u);
      float[] x = signal(tape, u).data();
      surround(x, unit.shape.inputs(), unit.shape.padding(), unit.length, unit.padded);
      Matrix y = output(tape, u, features);
      Matrix z = u + 1 < units.size() ? y : scratch(unit, unit.outputs + OVERSHOOT);
      unit.convolution.apply(kernels, x, z.data(), z.offset(), 0, unit.outputs);
      unit.bias.forward(unit.outputs, z, y);
    }
  }

  /** Adds to {@code sums} what follows from {@code gradient}, that of {@code features}. */
  public void backward(Buffers tape, Matrix features, Matrix gradient, Buffers sums) {
    Buffers scratch = SCRATCH.get();
    for (int u = units.size() - 1; u >= 0; u--) {
      Unit unit = units.get(u);
      LaneGradients back = unit.gradients;
      int positions = back.positions(unit.padded);
      Matrix dz = scratch(unit, positions).from(back.zerosBefore(), 0);
      unit.bias.backward(
          unit.outputs,
          output(tape, u, features),
          output(scratch, u, gradient),
          dz,
          biasSums(sums, u));
      back.addWeightGradient(
          kernels, signal(tape, u).data(), dz.data(), unit.outputs, weightSums(sums, u));
      if (u > 0) {
        surround(dz.data(), unit.shape.outputs(), back.zerosBefore(), unit.outputs, positions);
        back.inputGradient(kernels, dz.data(), signal(scratch, u).data(), unit.length);
      }
    }
  }

  /** Moves {@code sums} to their places in {@code gradient}, and leaves them zero. */
  public void collect(Buffers sums, float[] gradient) {
    for (int u = 0; u < units.size(); u++) {
      units.get(u).gradients.collect(weightSums(sums, u), lanes, gradient);
      units.get(u).bias.collect(biasSums(sums, u), gradient);
    }
    sums.clear();
  }

  private float[] weightSums(Buffers sums, int u) {
    return sums.get(2 * u, units.get(u).gradients.sumsLength(lanes));
  }

  private float[] biasSums(Buffers sums, int u) {
    return sums.get(2 * u + 1, units.get(u).shape.outputs() * lanes);
  }

  /** The output of unit {@code u} by position and map. Map m at t is feature m positions + t. */
  private Matrix output(Buffers buffers, int u, Matrix features) {
    int step = features.rowStep();
    return u + 1 < units.size()
        ? signal(buffers, u + 1)
        : new Matrix(features.data(), features.offset(), step, units.get(u).outputs * step);
  }

  /** The input of unit {@code u}, in an array with room for its padding and for the overshoot. */
  private Matrix signal(Buffers buffers, int u) {
    Convolution.Shape shape = units.get(u).shape;
    int step = shape.inputs() * lanes;
    float[] x = buffers.get(u, (units.get(u).padded + (OVERSHOOT + 1) * shape.stride()) * step);
    return new Matrix(x, shape.padding() * step, step, lanes);
  }

  /** Room for a unit's convolution or its gradient. No input has a gradient, so slot 0 is free. */
  private Matrix scratch(Unit unit, int positions) {
    int step = unit.shape.outputs() * lanes;
    return new Matrix(SCRATCH.get().get(0, positions * step), 0, step, lanes);
  }

  /** Zeroes all but {@code length} positions from {@code start} on, up to {@code end}. */
  private void surround(float[] x, int channels, int start, int length, int end) {
    int step = channels * lanes;
    Arrays.fill(x, 0, start * step, 0);
    Arrays.fill(x, (start + length) * step, end * step, 0);
  }
}
