package org.biomil.networks.internal.onnx.ecg;

import java.util.stream.IntStream;
import org.biomil.data.internal.ecg.BeatWaveforms;
import org.biomil.data.internal.ecg.PWaveCoherence;
import org.biomil.networks.internal.onnx.SignalMathExport;
import org.biomil.networks.internal.onnx.Wire;

/** {@link PWaveCoherence} in ONNX. */
final class PWaveCoherenceExport {
  private PWaveCoherenceExport() {}

  /** Floats, {@code [numbers, beats]}, for one or more crops, {@code [beats, width]}. */
  static Wire of(Wire beats, int width, double rate) {
    int start =
        Math.max(1, BeatWaveforms.peak(width) - (int) (PWaveCoherence.START_SECONDS * rate));
    int length = Math.min((int) (PWaveCoherence.SECONDS * rate), width - 1 - start);
    Wire i = beats.indices();
    Wire best =
        length < 1
            ? beats.graph().zeros(beats.size(0))
            : bestCorrelations(shapes(beats.doubles(), start, length));
    Wire mismatches = best.like(1.03).minus(best).log().plus(2);
    Wire usual =
        SignalMathExport.quantiles(
            mismatches,
            i.minus(PWaveCoherence.NEIGHBOURS),
            i.plus(PWaveCoherence.NEIGHBOURS + 1),
            PWaveCoherence.USUAL);
    return usual.unsqueeze(0).concat(0, mismatches.times(0.7).unsqueeze(0)).floats();
  }

  private static Wire shapes(Wire x, int from, int length) {
    Wire smooth =
        x.slice(1, from - 1, from - 1 + length)
            .plus(x.slice(1, from, from + length).times(2))
            .plus(x.slice(1, from + 1, from + 1 + length));
    Wire ramp =
        x.graph()
            .doubles(IntStream.range(0, length).mapToDouble(t -> t - (length - 1) / 2.0).toArray());
    Wire slope =
        smooth.times(ramp).sum(1).times(12 / Math.max(1, length * (length * length - 1.0)));
    Wire rest = smooth.minus(smooth.mean(1)).minus(slope.times(ramp));
    return rest.over(rest.squared().sum(1).plus(1e-8).sqrt());
  }

  private static Wire bestCorrelations(Wire shapes) {
    Wire offsets = SignalMathExport.around(shapes.graph(), PWaveCoherence.MATCHED);
    Wire j = shapes.indices().column().plus(offsets);
    Wire others = j.notBelow(0).and(j.below(shapes.size(0))).and(offsets.equalTo(0).not());
    Wire products = shapes.at(j).times(shapes.unsqueeze(1)).sum(2).squeeze(2);
    return products.where(others, 0).max(1).squeeze(1);
  }
}
