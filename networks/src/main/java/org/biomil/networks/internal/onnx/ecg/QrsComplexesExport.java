package org.biomil.networks.internal.onnx.ecg;

import org.biomil.networks.internal.onnx.SignalMathExport;
import org.biomil.networks.internal.onnx.Wire;

/** {@code QrsComplexes} in ONNX. Pairs are {@code [beats, beats]}. */
final class QrsComplexesExport {
  static final double BEFORE = 0.096;
  static final double AFTER = 0.128;

  private static final double SLACK_SECONDS = 0.024;
  private static final double KINSHIP = 0.12;
  private static final double TINY = 1e-30;

  final Wire sharpness;
  final Wire steepness;
  final Wire similarity;
  final Wire kinship;
  final Wire lag;

  /** Compares the complexes that peak at one or more {@code beats}. */
  QrsComplexesExport(Wire lead, Wire beats, double rate) {
    int slack = (int) Math.round(SLACK_SECONDS * rate);
    Wire own = shapes(lead, 0, beats, rate);
    steepness = steepness(own);
    sharpness = sharpness(own, rate);

    Wire shifts = SignalMathExport.around(lead.graph(), slack);
    Wire shifted = shapes(lead, 0, beats.column().plus(shifts).reshape(-1), rate);
    Wire energies = energy(shifted).plus(TINY).column().plus(energy(own).plus(TINY));
    // ONNX Runtime would fuse a MatMul here into an operator that it lacks for doubles.
    Wire dots = shifted.unsqueeze(1).times(own).sum(2).squeeze(2);
    Wire alike = dots.times(2).over(energies).reshape(beats.size(0), -1, beats.size(0));
    Wire best = alike.max(1).squeeze(1);
    Wire lags = alike.argMax(1).squeeze(1).minus(slack);
    // Of each pair, the earlier complex is the one that was shifted.
    Wire earlier = beats.indices().column().below(beats.indices());
    similarity = best.where(earlier, best.transpose(1, 0));
    lag = lags.where(earlier, lags.transpose(1, 0).times(-1));
    kinship = similarity.minus(1).over(KINSHIP).apply("Exp");
  }

  /** The samples around each of {@code peaks} along {@code axis}, the last, less their mean. */
  static Wire shapes(Wire lead, int axis, Wire peaks, double rate) {
    long before = Math.round(BEFORE * rate);
    Wire offsets = lead.graph().longs(before + Math.round(AFTER * rate)).range().minus(before);
    Wire samples = lead.at(axis, peaks.column().plus(offsets)).doubles();
    return samples.minus(samples.mean(axis + 1));
  }

  /** The similarity of each row of {@code a} to that of {@code b}. */
  static Wire similarity(Wire a, Wire b) {
    return a.times(b).sum(1).squeeze(1).times(2).over(energy(a).plus(energy(b)).plus(TINY));
  }

  /** One value for each row of {@code shapes}. */
  static Wire sharpness(Wire shapes, double rate) {
    return steepness(shapes).over(energy(shapes).plus(TINY).sqrt()).times(rate / 125);
  }

  private static Wire steepness(Wire shapes) {
    Wire steps = shapes.slice(1, 1, shapes.size(1)).minus(shapes.slice(1, 0, -1));
    return energy(steps).plus(TINY).sqrt();
  }

  private static Wire energy(Wire shapes) {
    return shapes.squared().sum(1).squeeze(1);
  }
}
