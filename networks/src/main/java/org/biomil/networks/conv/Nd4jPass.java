package org.biomil.networks.conv;

import static org.biomil.networks.conv.Ops.allocateCopy;
import static org.biomil.networks.conv.Ops.slice;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * One batch's way through the units in ND4J ops. It owns its large arrays, outside DL4J's
 * workspaces, and frees each as soon as nothing will read it.
 */
final class Nd4jPass implements AutoCloseable {
  private final ConvTrunk trunk;
  private final Nd4jMasks masks;
  private final Nd4jEnds ends;
  private final INDArray pieces;
  private final List<Nd4jUnit> units = new ArrayList<>();

  /** Runs the units. Only if {@code keep} is set can {@link #backward} follow. */
  Nd4jPass(ConvTrunk trunk, TrunkEngine.Pass pass, boolean keep) {
    this.trunk = trunk;
    masks = new Nd4jMasks(pass.parameters().dataType());
    ends = new Nd4jEnds(trunk, pass.pieces(), masks);
    pieces = allocateCopy(ends.cut(pass.input().castTo(pass.parameters().dataType())));
    int[] lengths = pass.pieces().lengths;
    for (int u = 0; u < trunk.units().size(); u++) {
      int source = trunk.skipSource(u);
      Nd4jUnit unit =
          new Nd4jUnit(trunk, u, pass, masks, input(u), lengths, source > u ? null : input(source));
      units.add(unit);
      lengths = unit.outputLengths;
      if (!keep) {
        unit.keepOnlyOutput();
        freeInputs(u);
      }
    }
  }

  INDArray output() {
    return ends.readOut(last());
  }

  /** As {@link TrunkEngine#backward}. It can run only once. */
  void backward(
      INDArray epsilon, INDArray gradient, @Nullable INDArray inputGradient, double rate) {
    gradient.assign(0);
    INDArray g = allocateCopy(ends.readOutBackward(last(), epsilon.castTo(gradient.dataType())));
    INDArray skipped = null;
    int skipper = -1;
    for (int u = units.size() - 1; u >= 0; u--) {
      Nd4jUnit unit = units.get(u);
      try (INDArray delta = unit.activateBackward(g)) {
        boolean wanted = inputGradient != null || trunk.skipSource(u) > 0;
        if (trunk.units().get(u).skip() > 0 && wanted) {
          long shared = Math.min(delta.size(2), trunk.inputs(trunk.skipSource(u)));
          skipped = allocateCopy(slice(delta, 0, 1, delta.size(1), shared));
          skipper = u;
        }
        unit.parametersBackward(delta, gradient);
        unit.updateRunning(rate);
        if (u == 0 && inputGradient == null) {
          return;
        }
        g = unit.inputBackward(delta);
      }
      if (skipped != null && trunk.skipSource(skipper) == u) {
        slice(g, 0, trunk.skipStride(skipper), skipped.size(1), skipped.size(2)).addi(skipped);
        skipped.close();
        skipped = null;
      }
    }
    if (inputGradient != null) {
      inputGradient.assign(ends.join(g));
    }
    g.close();
  }

  @Override
  public void close() {
    units.forEach(Nd4jUnit::close);
    pieces.close();
    masks.close();
  }

  private INDArray input(int u) {
    return u == 0 ? pieces : units.get(u - 1).y;
  }

  private Nd4jUnit last() {
    return units.get(units.size() - 1);
  }

  /** Frees what unit {@code u} has read, unless a later unit's skip starts there. */
  private void freeInputs(int u) {
    if (trunk.skipSource(u) < u) {
      input(trunk.skipSource(u)).close();
    }
    if (IntStream.range(u + 1, trunk.units().size()).noneMatch(v -> trunk.skipSource(v) == u)) {
      input(u).close();
    }
  }
}
