package org.biomil.networks.internal.onnx;

import java.util.List;
import org.biomil.data.internal.dsp.Resampler;

/** {@link Resampler} in ONNX, from a rate that is known only when the graph runs. */
final class ResamplerExport {
  private static final int PHASES_PER_CROSSING = 4096;
  private static final int MAX_RATIO = 10_000;

  /** Terms of the series of the Kaiser window's Bessel function; the next is under 1e-11. */
  private static final int BESSEL_TERMS = 14;

  /** The products of a tap and a sample that are held at once, for each channel. */
  private static final int PRODUCTS_AT_ONCE = 1 << 19;

  private ResamplerExport() {}

  /** Resamples doubles, {@code [batch, channels, time]}. */
  static Wire apply(Wire x, Wire fromRate, double toRate) {
    OnnxGraph graph = x.graph();
    Wire ratio = fromRate.over(toRate);
    Wire step =
        graph.require(
            ratio.notAbove(MAX_RATIO).and(ratio.notBelow(1.0 / MAX_RATIO)),
            "expected a rate within a factor of " + MAX_RATIO + " of " + toRate + " Hz",
            ratio);
    Wire width = step.atLeast(1);
    Wire reach = ceiling(width.times(Resampler.ZERO_CROSSINGS)).where(step.equalTo(1).not(), 0);
    Wire offsets = reach.times(2).plus(1).range().minus(reach);
    Wire phases = phaseCount(step, ceiling(width.like(PHASES_PER_CROSSING).over(width)));
    Wire delays = phases.range().doubles().over(phases).column();
    Wire sinc = windowedSinc(offsets.doubles().minus(delays).over(width));
    Wire taps = sinc.over(sinc.sum(1));

    Wire length = x.size(2).doubles().times(toRate).over(fromRate).rounded().atLeast(1);
    Wire block = length.like(PRODUCTS_AT_ONCE).over(offsets.size(0)).atLeast(1);
    return graph
        .append(
            length.plus(block).minus(1).over(block),
            2,
            List.of(x.slice(2, 0, 0)),
            index -> {
              Wire first = index.times(block);
              Wire outputs = length.minus(first).atMost(block).range().plus(first);
              Wire ticks = outputs.doubles().times(step.times(phases)).rounded();
              Wire samples = x.at(2, ticks.over(phases).column().plus(offsets));
              return List.of(
                  samples.times(taps.gather(0, ticks.apply("Mod", phases))).sum(3).squeeze(3));
            })
        .get(0);
  }

  private static Wire phaseCount(Wire step, Wire most) {
    Wire counts = most.range().plus(1);
    Wire spans = step.times(counts);
    Wire whole = spans.minus(spans.rounded()).abs().below(spans.times(1e-12));
    return counts.where(whole, most).min(0);
  }

  private static Wire ceiling(Wire x) {
    return x.longs().plus(x.above(x.longs()));
  }

  private static Wire windowedSinc(Wire x) {
    Wire angle = x.abs().atLeast(1e-9).times(Math.PI);
    Wire u = x.over(Resampler.ZERO_CROSSINGS);
    Wire argument = u.like(1).minus(u.squared()).times(Resampler.BETA * Resampler.BETA / 4);
    Wire bessel = x.like(1);
    for (int k = BESSEL_TERMS; k > 0; k--) {
      bessel = bessel.times(argument).times(1.0 / (k * k)).plus(1);
    }
    return angle.apply("Sin").over(angle).times(bessel).where(argument.above(0), 0);
  }
}
