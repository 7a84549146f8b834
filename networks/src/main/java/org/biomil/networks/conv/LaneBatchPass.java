package org.biomil.networks.conv;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.internal.kernels.Buffers;
import org.biomil.networks.internal.kernels.KernelChoice;
import org.biomil.networks.internal.kernels.LaneKernels;
import org.biomil.networks.internal.kernels.LaneNorm;
import org.biomil.networks.internal.kernels.Matrix;
import org.biomil.networks.internal.lanes.LaneUnit;

/**
 * Both passes of a narrow trunk with batch norm over signals of one length, with one signal in each
 * lane. As in {@link UnitOrder#forwardByUnit}, all pass one unit before the next. Each bundle has
 * its own sums, so the number of threads never changes a result.
 */
final class LaneBatchPass {
  /** With fewer lanes in use than this, signals pass faster one by one. */
  private static final double LEAST_FILL = 0.6;

  private static final ThreadLocal<Buffers> SCRATCH = ThreadLocal.withInitial(Buffers::new);

  private final ConvTrunk trunk;
  private final List<FusedUnit> units;
  private final LaneKernels kernels;
  private final LaneNorm norm;
  private final int lanes;
  private final List<LaneUnit> convolutions = new ArrayList<>();
  private final List<Bundle> bundles = new ArrayList<>();
  private int width;

  /** By unit: its input, its convolution, its output's gradient, and its sums. */
  private record Bundle(Buffers x, Buffers z, Buffers g, Buffers weights, ChannelSums[] moments) {}

  LaneBatchPass(ConvTrunk trunk, List<FusedUnit> units, LaneKernels kernels) {
    this.trunk = trunk;
    this.units = units;
    this.kernels = kernels;
    norm = kernels.norm();
    lanes = kernels.lanes();
  }

  /** It computes no gradient of the input, and none of max pooling. */
  static boolean suits(ConvTrunk trunk) {
    return trunk.firstLayer()
        && LanePass.suits(trunk)
        && trunk.units().stream().allMatch(unit -> unit.pool() == 1 || unit.average());
  }

  /** Whether a batch has enough pieces, and only whole ones. */
  boolean takes(Pieces pieces) {
    return pieces.lengths.length >= LEAST_FILL * count(pieces) * lanes
        && Arrays.stream(pieces.lengths).allMatch(length -> length == pieces.width);
  }

  float[] forward(FloatBuffer input, Pieces pieces, float[] parameters) {
    prepare(pieces, parameters);
    FusedEnds ends = new FusedEnds(trunk, pieces);
    float[] output = pieces.newOutput();
    for (int u = 0; u < units.size(); u++) {
      int reached = u;
      Parallel.forEach(
          count(pieces),
          b -> {
            Matrix x = reached == 0 ? read(ends, input, pieces, b) : activate(reached - 1, b);
            convolve(reached, x, b, members(pieces, b).length);
          });
      if (units.get(u).unit.batchNorm()) {
        units.get(u).norm.useBatchStatistics(parameters, moments(pieces, u));
      }
    }
    for (int b = 0; b < count(pieces); b++) {
      float[] y = activate(units.size() - 1, b).data();
      for (int piece : members(pieces, b)) {
        ends.write(KernelChoice.fastest(), alone(ends, y, piece), piece, output);
      }
    }
    return output;
  }

  /** The gradient of the parameters, after {@link #forward}. */
  float[] backward(Pieces pieces, float[] epsilon, float[] parameters) {
    convolutions.stream().skip(1).forEach(unit -> unit.loadTransposed(parameters));
    float[] gradient = new float[parameters.length];
    FusedEnds ends = new FusedEnds(trunk, pieces);
    for (int b = 0; b < count(pieces); b++) {
      readGradient(ends, epsilon, members(pieces, b), bundles.get(b));
      addDelta(units.size() - 1, b, members(pieces, b).length);
    }
    for (int u = units.size() - 1; u >= 0; u--) {
      int reached = u;
      units.get(u).norm.collect(moments(pieces, u), gradient);
      Parallel.forEach(count(pieces), b -> stepBack(reached, b, members(pieces, b).length));
    }
    Buffers total = bundles.get(0).weights;
    bundles.subList(1, count(pieces)).forEach(bundle -> bundle.weights.moveTo(total));
    for (int u = 0; u < units.size(); u++) {
      convolutions.get(u).collect(total, u, gradient);
    }
    total.clear();
    return gradient;
  }

  private void prepare(Pieces pieces, float[] parameters) {
    if (width != pieces.width) {
      width = pieces.width;
      convolutions.clear();
      ParameterLayout layout = new ParameterLayout(trunk);
      for (int u = 0, length = width; u < units.size(); u++) {
        ConvUnit unit = units.get(u).unit;
        convolutions.add(new LaneUnit(unit, trunk.inputs(u), length, layout.weights(u), kernels));
        length = unit.outputLength(length);
      }
    }
    convolutions.forEach(unit -> unit.load(parameters));
    while (bundles.size() < count(pieces)) {
      ChannelSums[] moments =
          units.stream().map(unit -> unit.norm.newMoments()).toArray(ChannelSums[]::new);
      bundles.add(new Bundle(new Buffers(), new Buffers(), new Buffers(), new Buffers(), moments));
    }
  }

  private Matrix read(FusedEnds ends, FloatBuffer input, Pieces pieces, int b) {
    Matrix x = signal(bundles.get(b).x, 0);
    int[] members = members(pieces, b);
    if (members.length < lanes) {
      Arrays.fill(x.data(), 0);
    }
    ends.readLanes(input, members, 0, width, lanes, x.data(), x.offset() / x.rowStep());
    return x;
  }

  private void convolve(int u, Matrix x, int b, int active) {
    Matrix z = z(u, b);
    convolutions.get(u).convolve(x, z);
    if (units.get(u).unit.batchNorm()) {
      bundles.get(b).moments[u].setSquares(norm, z, positions(u), active);
    }
  }

  private Matrix activate(int u, int b) {
    Matrix y = signal(bundles.get(b).x, u + 1);
    kernels.finish(units.get(u).norm.finish(), windows(u), z(u, b), y);
    return y;
  }

  private void readGradient(FusedEnds ends, float[] epsilon, int[] members, Bundle bundle) {
    float[] y = signal(bundle.x, units.size()).data();
    float[] g = signal(bundle.g, units.size()).data();
    Arrays.fill(g, 0);
    int size = windows(units.size() - 1) * trunk.inputs(units.size());
    for (int piece : members) {
      float[] own =
          ends.readGradient(KernelChoice.fastest(), alone(ends, y, piece), piece, epsilon);
      for (int i = 0; i < size; i++) {
        g[i * lanes + piece % lanes] = own[i];
      }
    }
  }

  private void addDelta(int u, int b, int active) {
    Matrix g = signal(bundles.get(b).g, u + 1);
    // The positions that pooling has dropped read the gradient of one window more.
    Arrays.fill(g.data(), g.index(windows(u), 0), g.index(windows(u) + 1, 0), 0);
    bundles
        .get(b)
        .moments[u]
        .setDeltas(norm, units.get(u).norm.inLanes(), z(u, b), g, positions(u), active);
  }

  /** From the gradient of unit {@code u}'s output to that of its weights and its input. */
  private void stepBack(int u, int b, int active) {
    Bundle bundle = bundles.get(b);
    LaneUnit unit = convolutions.get(u);
    Matrix dz = unit.outputGradient(SCRATCH.get(), 0);
    norm.backward(
        units.get(u).norm.inLanes(), positions(u), active, z(u, b), signal(bundle.g, u + 1), dz);
    unit.addWeightGradient(signal(bundle.x, u), dz, bundle.weights, u);
    if (u > 0) {
      unit.inputGradient(dz, signal(bundle.g, u));
      addDelta(u - 1, b, active);
    }
  }

  /** A tape with the output of one piece. */
  private ActivationCache alone(FusedEnds ends, float[] y, int piece) {
    ActivationCache tape = ThreadArrays.tape(trunk, width);
    ends.takeLane(y, piece % lanes, lanes, tape);
    return tape;
  }

  /** The input of unit {@code u}; one past the last unit, the output. */
  private Matrix signal(Buffers buffers, int u) {
    if (u < units.size()) {
      return convolutions.get(u).input(buffers, u);
    }
    int step = trunk.inputs(u) * lanes;
    return new Matrix(buffers.get(u, (windows(u - 1) + 1) * step), 0, step, lanes);
  }

  private Matrix z(int u, int b) {
    return convolutions.get(u).output(bundles.get(b).z, u);
  }

  private int positions(int u) {
    return convolutions.get(u).outputs();
  }

  private int windows(int u) {
    return positions(u) / units.get(u).unit.pool();
  }

  private List<ChannelSums> moments(Pieces pieces, int u) {
    return bundles.subList(0, count(pieces)).stream().map(bundle -> bundle.moments[u]).toList();
  }

  private int count(Pieces pieces) {
    return (pieces.lengths.length + lanes - 1) / lanes;
  }

  private int[] members(Pieces pieces, int b) {
    int[] members = new int[Math.min(lanes, pieces.lengths.length - b * lanes)];
    Arrays.setAll(members, lane -> b * lanes + lane);
    return members;
  }
}
