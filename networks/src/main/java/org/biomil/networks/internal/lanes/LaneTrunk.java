package org.biomil.networks.internal.lanes;

import java.util.ArrayList;
import java.util.List;
import org.biomil.networks.conv.ConvTrunk;
import org.biomil.networks.conv.ConvUnit;
import org.biomil.networks.conv.Crops;
import org.biomil.networks.internal.kernels.Buffers;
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

  private final List<Unit> units = new ArrayList<>();

  private record Unit(LaneUnit convolution, LaneBias bias) {}

  /** A trunk that {@link #suits}, whose weights and biases start at these indices. */
  public LaneTrunk(ConvTrunk trunk, int width, int weightsAt, int biasesAt, LaneKernels kernels) {

    int inputs = trunk.channels();
    int length = width;
    for (ConvUnit unit : trunk.units()) {
      LaneUnit convolution = new LaneUnit(unit, inputs, length, weightsAt, kernels);
      units.add(new Unit(convolution, new LaneBias(unit.maps(), biasesAt, unit.relu(), kernels)));
      weightsAt += unit.maps() * inputs * unit.width();
      biasesAt += unit.maps();
      inputs = unit.maps();
      length = convolution.outputs();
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
      units.get(u).convolution.loadTransposed(parameters);
    }
  }

  /** Where the crops go, by sample and channel. What an idle lane holds has to be finite. */
  public Matrix input(Buffers tape) {
    return signal(tape, 0);
  }

  /** Takes the {@link #input} to {@code features}. */
  public void forward(Buffers tape, Matrix features) {
    for (int u = 0; u < units.size(); u++) {
      LaneUnit unit = units.get(u).convolution;
      Matrix y = output(tape, u, features);
      Matrix z = u + 1 < units.size() ? y : unit.output(SCRATCH.get(), 0);
      unit.convolve(signal(tape, u), z);
      units.get(u).bias.forward(unit.outputs(), z, y);
    }
  }

  /** Adds to {@code sums} what follows from {@code gradient}, that of {@code features}. */
  public void backward(Buffers tape, Matrix features, Matrix gradient, Buffers sums) {
    Buffers scratch = SCRATCH.get();
    for (int u = units.size() - 1; u >= 0; u--) {
      LaneUnit unit = units.get(u).convolution;
      // The first input has no gradient, so its slot is free.
      Matrix dz = unit.outputGradient(scratch, 0);
      units
          .get(u)
          .bias
          .backward(
              unit.outputs(),
              output(tape, u, features),
              output(scratch, u, gradient),
              dz,
              sums,
              2 * u + 1);
      unit.addWeightGradient(signal(tape, u), dz, sums, 2 * u);
      if (u > 0) {
        unit.inputGradient(dz, signal(scratch, u));
      }
    }
  }

  /** Moves {@code sums} to their places in {@code gradient}, and leaves them zero. */
  public void collect(Buffers sums, float[] gradient) {
    for (int u = 0; u < units.size(); u++) {
      units.get(u).convolution.collect(sums, 2 * u, gradient);
      units.get(u).bias.collect(sums, 2 * u + 1, gradient);
    }
    sums.clear();
  }

  /** The output of unit {@code u} by position and map. Map m at t is feature m positions + t. */
  private Matrix output(Buffers buffers, int u, Matrix features) {
    int step = features.rowStep();
    return u + 1 < units.size()
        ? signal(buffers, u + 1)
        : new Matrix(
            features.data(), features.offset(), step, units.get(u).convolution.outputs() * step);
  }

  private Matrix signal(Buffers buffers, int u) {
    return units.get(u).convolution.input(buffers, u);
  }
}
