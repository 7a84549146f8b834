package org.biomil.networks.conv;

import static org.biomil.networks.conv.Ops.slice;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * The trunk in whole-array ND4J ops, for any backend and type. Its arrays live in DL4J's workspace
 * for one call, so the backward pass repeats the forward one.
 */
final class Nd4jEngine implements TrunkEngine {
  private final ConvTrunk trunk;

  Nd4jEngine(ConvTrunk trunk) {
    this.trunk = trunk;
  }

  @Override
  public void forward(Pass pass, INDArray output) {
    Nd4jEnds ends = new Nd4jEnds(trunk, pass.pieces());
    List<Nd4jUnit> units = run(pass, ends);
    output.assign(ends.readOut(units.get(units.size() - 1)));
  }

  @Override
  public void backward(
      Pass pass,
      INDArray epsilon,
      INDArray gradient,
      @Nullable INDArray inputGradient,
      double rate) {
    Nd4jEnds ends = new Nd4jEnds(trunk, pass.pieces());
    List<Nd4jUnit> units = run(pass, ends);
    gradient.assign(0);
    INDArray g =
        ends.readOutBackward(units.get(units.size() - 1), epsilon.castTo(gradient.dataType()));
    INDArray skipped = g;
    int skipper = -1;
    for (int u = units.size() - 1; u >= 0; u--) {
      Nd4jUnit unit = units.get(u);
      INDArray delta = unit.activateBackward(g);
      if (trunk.units().get(u).skip() > 0) {
        skipped = delta;
        skipper = u;
      }
      INDArray dz = unit.weightsBackward(delta, gradient);
      unit.updateRunning(rate);
      if (u == 0 && inputGradient == null) {
        return;
      }
      g = unit.inputBackward(dz);
      if (skipper >= 0 && trunk.skipSource(skipper) == u) {
        long time = skipped.size(1);
        long shared = Math.min(g.size(2), skipped.size(2));
        slice(g, 0, trunk.skipStride(skipper), time, shared)
            .addi(slice(skipped, 0, 1, time, shared));
      }
    }
    if (inputGradient != null) {
      inputGradient.assign(ends.join(g));
    }
  }

  private List<Nd4jUnit> run(Pass pass, Nd4jEnds ends) {
    List<Nd4jUnit> units = new ArrayList<>();
    INDArray x = ends.cut(pass.input().castTo(pass.parameters().dataType()));
    int[] lengths = pass.pieces().lengths;
    for (int u = 0; u < trunk.units().size(); u++) {
      int source = trunk.skipSource(u);
      INDArray skip = source > u ? null : source == u ? x : units.get(source).x;
      Nd4jUnit unit = new Nd4jUnit(trunk, u, pass, x, lengths, skip);
      units.add(unit);
      x = unit.y;
      lengths = unit.outputLengths;
    }
    return units;
  }
}
