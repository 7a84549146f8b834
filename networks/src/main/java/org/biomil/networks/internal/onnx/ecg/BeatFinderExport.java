package org.biomil.networks.internal.onnx.ecg;

import org.biomil.networks.internal.onnx.SignalMathExport;
import org.biomil.networks.internal.onnx.Wire;

/** {@code BeatFinder} in ONNX. */
final class BeatFinderExport {
  private static final double SLOPE_SECONDS = 0.1;
  private static final double CROWDED_SECONDS = 0.28;
  private static final double REFRACTORY_SECONDS = 0.22;
  private static final double RIVAL = 0.8;
  private static final double DWARFED = 0.2;
  private static final double CLEAR = 4;
  private static final double SHARPER = 1.15;

  private final Wire lead;
  private final double rate;
  private final Wire slope;

  private BeatFinderExport(Wire lead, double rate) {
    this.lead = lead;
    this.rate = rate;
    Wire steps = lead.minus(lead.at(lead.indices().minus(1)));
    slope = SignalMathExport.rms(steps, SLOPE_SECONDS * rate).doubles();
  }

  /** The sample of each beat's peak in a vector of floats, ascending. */
  static Wire find(Wire lead, double rate) {
    BeatFinderExport finder = new BeatFinderExport(lead, rate);
    Wire found = QrsDetectorExport.detect(lead, rate);
    Wire previous = found.at(found.indices().minus(1));
    Wire next = found.at(found.indices().plus(1));
    Wire kept =
        found.select(0, finder.hidden(found, previous).or(finder.hidden(found, next)).not());
    return kept.concat(0, finder.dwarfed(kept.slice(0, 0, -1), kept.from(1))).sorted(0);
  }

  /** A beat at an end is compared with itself, which does not hide it. */
  private Wire hidden(Wire beats, Wire others) {
    Wire apart = others.minus(beats).abs().doubles().over(rate);
    Wire rival = slope.gather(0, others).times(apart.below(REFRACTORY_SECONDS).choose(1, RIVAL));
    return apart.below(CROWDED_SECONDS).and(slope.gather(0, beats).below(rival));
  }

  /** The small, sharp beats between each of {@code left} and its {@code right}. */
  private Wire dwarfed(Wire left, Wire right) {
    Wire from = left.plus((int) (CROWDED_SECONDS * rate));
    Wire to = right.minus((int) (CROWDED_SECONDS * rate));
    Wire steps = to.minus(from).append(1).max(0).range();
    Wire places = from.column().plus(steps).atMost(to.minus(1).column());
    Wire best = SignalMathExport.best(places, slope.at(places));
    Wire lesser = slope.gather(0, left).atMost(slope.gather(0, right));
    Wire floor = SignalMathExport.quantiles(slope, left, right, 0.35);
    Wire clear = slope.at(best).notBelow(lesser.times(DWARFED).atLeast(floor.times(CLEAR)));
    Wire peaks = peakNear(best);
    Wire sharper = sharpness(peaks).above(sharpness(left).atLeast(sharpness(right)).times(SHARPER));
    return peaks.select(0, to.above(from).and(clear).and(sharper));
  }

  private Wire peakNear(Wire centres) {
    int reach = (int) (SLOPE_SECONDS * rate / 2);
    Wire centre = centres.column();
    Wire level = lead.at(centre.minus(2 * reach)).plus(lead.at(centre.plus(2 * reach))).over(2);
    // The centre comes first, as it wins a tie.
    Wire places = centre.concat(1, centre.plus(SignalMathExport.around(lead.graph(), reach)));
    return SignalMathExport.best(places, lead.at(places).minus(level).abs());
  }

  private Wire sharpness(Wire peaks) {
    return QrsComplexesExport.sharpness(QrsComplexesExport.shapes(lead, 0, peaks, rate), rate);
  }
}
