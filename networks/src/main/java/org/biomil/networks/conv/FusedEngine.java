package org.biomil.networks.conv;

import java.nio.FloatBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.internal.kernels.KernelChoice;
import org.biomil.networks.internal.kernels.Kernels;
import org.biomil.networks.internal.kernels.LaneKernels;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/** The trunk on the heap: carries values to and from ND4J, and leaves the rest to a sweep. */
final class FusedEngine implements TrunkEngine {
  private final ConvTrunk trunk;
  private final ParameterLayout layout;
  private final List<FusedUnit> units;
  private final UnitOrder sweep;
  private final float[] parameters;
  private final @Nullable ShortCropPass shortCrops;
  private final @Nullable LaneBatchPass laneBatches;
  private boolean loaded;

  FusedEngine(ConvTrunk trunk) {
    this.trunk = trunk;
    this.layout = new ParameterLayout(trunk);
    this.units =
        IntStream.range(0, trunk.units().size())
            .mapToObj(u -> new FusedUnit(trunk, layout, u))
            .toList();
    this.sweep = new UnitOrder(trunk, units);
    this.parameters = new float[layout.length()];
    Crops crops = trunk.crops();
    LaneKernels lanes = KernelChoice.fastest().byLane().orElse(null);
    this.shortCrops =
        crops != null && lanes != null && ShortCropPass.suits(trunk)
            ? new ShortCropPass(trunk, crops.width(), lanes)
            : null;
    this.laneBatches =
        lanes != null && LaneBatchPass.suits(trunk) ? new LaneBatchPass(trunk, units, lanes) : null;
  }

  @Override
  public void forward(Pass pass, INDArray output) {
    // Training takes the vector kernels at once, and its work counts toward their use in inference.
    Kernels suited = sweep.kernelsFor(pass.pieces());
    if (laneBatches != null && inLanes(pass)) {
      LaneBatchPass lanes = laneBatches;
      Heap.floats(pass.parameters()).get(parameters);
      loaded = false;
      units.forEach(unit -> unit.norm.useRunningStatistics(parameters));
      float[] values = Heap.read(pass.input(), x -> lanes.forward(x, pass.pieces(), parameters));
      Heap.floats(output).put(values);
      return;
    }
    load(Heap.floats(pass.parameters()));

    Kernels kernels = pass.training() ? KernelChoice.fastest() : suited;
    if (shortCrops != null && kernels.byLane().isPresent() && ShortCropPass.takes(pass.pieces())) {
      Heap.read(
          pass.input(),
          x -> {
            shortCrops.forward(x, pass.pieces(), parameters, Heap.floats(output), pass.training());
            return output;
          });
      return;
    }
    float[] values =
        Heap.read(
            pass.input(),
            x ->
                pass.batchStatistics()
                    ? sweep.forwardByUnit(x, pass.pieces(), parameters)
                    : sweep.forwardByPiece(kernels, x, pass.pieces()));
    Heap.floats(output).put(values);
  }

  @Override
  public void backward(
      Pass pass,
      INDArray epsilon,
      INDArray gradient,
      @Nullable INDArray inputGradient,
      double rate) {
    if (shortCrops != null && pass.training() && ShortCropPass.takes(pass.pieces())) {
      float[] sums = Heap.read(epsilon, g -> shortCrops.backward(pass.pieces(), g, parameters));
      Heap.floats(gradient).put(sums);
      return;
    }
    if (laneBatches != null && inLanes(pass)) {
      Heap.floats(gradient)
          .put(laneBatches.backward(pass.pieces(), Heap.copy(epsilon), parameters));
      updateRunning(pass, rate);
      return;
    }
    int first = inputGradient == null ? 1 : 0;
    Parallel.forEach(units.size() - first, u -> units.get(first + u).loadTransposed(parameters));
    Pieces pieces = pass.pieces();
    float[] sums;
    float[][] dx = inputGradient == null ? null : new float[pieces.lengths.length][];
    if (pass.batchStatistics()) {
      sums = sweep.backwardByUnit(pieces, Heap.copy(epsilon), dx);
      updateRunning(pass, rate);
    } else {

      sums = Heap.read(pass.input(), x -> sweep.backwardByPiece(x, pieces, Heap.copy(epsilon), dx));
    }
    Heap.floats(gradient).put(sums);
    if (inputGradient != null && dx != null) {
      FusedEnds ends = new FusedEnds(trunk, pieces);
      FloatBuffer target = Heap.floats(inputGradient);
      IntStream.range(0, dx.length)
          .filter(n -> dx[n] != null)
          .forEach(n -> ends.addInputGradient(dx[n], n, target));
    }
  }

  private boolean inLanes(Pass pass) {
    return laneBatches != null && pass.batchStatistics() && laneBatches.takes(pass.pieces());
  }

  private void updateRunning(Pass pass, double rate) {
    float[] updated = parameters.clone();
    units.forEach(unit -> unit.norm.updateRunning(updated, rate));
    Heap.floats(pass.parameters())
        .put(layout.mean(0), updated, layout.mean(0), layout.length() - layout.mean(0));
  }

  /** Lays the weights out for the kernels, unless they are those of the last call. */
  private void load(FloatBuffer current) {
    if (!loaded || current.mismatch(FloatBuffer.wrap(parameters)) >= 0) {
      current.get(parameters);
      Parallel.forEach(units.size(), u -> units.get(u).load(parameters));
      loaded = true;
    }
    units.forEach(unit -> unit.norm.useRunningStatistics(parameters));
  }
}
