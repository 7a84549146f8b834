package org.biomil.networks.internal.onnx.ecg;

import java.util.List;
import org.biomil.networks.internal.onnx.SignalMathExport;
import org.biomil.networks.internal.onnx.Wire;

/** {@code BeatMeasures} in ONNX. */
final class BeatMeasuresExport {
  private static final double LIMIT = 3;
  private static final double FLOOR = 0.01;
  private static final int NOISE_BLOCKS = 32;

  private BeatMeasuresExport() {}

  /** {@code [measures, beats]} of the lead at index {@code channel}. */
  static Wire of(BeatStripExport strip, AlignedBeatsExport beats, Wire channel) {
    QrsComplexesExport complexes = strip.complexes;
    Wire n = strip.beats.size(0);
    Wire i = strip.beats.indices();
    Wire own = shapes(beats.cuts, channel, beats.peak, strip.rate);
    Wire typical = shapes(beats.typical, channel, beats.peak, strip.rate);
    Wire unlike = own.like(1).minus(QrsComplexesExport.similarity(own, typical));
    Wire distance = own.minus(typical).squared().mean(1).squeeze(1).sqrt();
    Wire typicality = strip.typicality();
    Wire spread = mean(typicality, distance);
    Wire bothTypical = typicality.times(typicality.at(i.minus(1))).where(i.above(0), 0).plus(1e-3);
    Wire conducted = mean(bothTypical, strip.before);
    Wire irregularity = mean(bothTypical, strip.before.over(conducted).log().abs());
    Wire height = beats.height.gather(0, channel).reshape(1).atLeast(Float.MIN_NORMAL);
    Wire others = i.column().equalTo(i).not();
    Wire nearest = complexes.similarity.where(others, 0).max(1).squeeze(1);
    List<Wire> measures =
        List.of(
            strip.before.over(strip.usual).log().times(3),
            strip.after.over(strip.usual).log().times(3),
            strip.before.over(conducted).log().times(3),
            strip.after.over(conducted).log().times(3),
            strip.usual.over(strip.rate).over(0.8).log(),
            irregularity.times(5),
            strip.opens.doubles(),
            strip.closes.doubles(),
            unlike,
            unlike.at(i.minus(1)).where(i.above(0), 0),
            unlike.from(1).append(0),
            distance.plus(FLOOR).over(spread.plus(FLOOR)).log(),
            spread.times(10),
            complexes.kinship.where(others, 0).sum(1).squeeze(1).over(n.minus(1).atLeast(1)),
            nearest.like(1).minus(nearest),
            complexes.sharpness.over(complexes.sharpness.gather(0, strip.typical)).log().times(2),
            complexes.sharpness.times(2).log().times(2),
            complexes.steepness.over(complexes.steepness.gather(0, strip.typical)).log(),
            noise(strip).over(height).times(20));
    return Wire.concat(0, measures.stream().map(row -> row.expand(1, n)).toList())
        .clip(-LIMIT, LIMIT);
  }

  private static Wire shapes(Wire cuts, Wire channel, int peak, double rate) {
    Wire rows = cuts.gather(0, channel).squeeze(0);
    return QrsComplexesExport.shapes(rows, 1, cuts.graph().longs(peak), rate).squeeze(1);
  }

  private static Wire mean(Wire weights, Wire values) {
    return weights.times(values).sum(0).over(weights.sum(0));
  }

  private static Wire noise(BeatStripExport strip) {
    Wire from = strip.beats.slice(0, 0, 1);
    Wire block = strip.beats.from(-1).minus(from).over(NOISE_BLOCKS);
    Wire t = block.atLeast(1).times(NOISE_BLOCKS).range().plus(from).reshape(NOISE_BLOCKS, -1);
    Wire steps = strip.lead.at(t.plus(1)).minus(strip.lead.at(t)).abs().doubles().mean(1);
    return SignalMathExport.quantile(steps.squeeze(1), 0, NOISE_BLOCKS, 0.3)
        .times(strip.rate / 125)
        .where(block.above(0), 0);
  }
}
