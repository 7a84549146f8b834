package org.biomil.networks.internal.onnx.ecg;

import java.util.List;
import org.biomil.data.internal.ecg.BeatWaveforms;
import org.biomil.networks.internal.onnx.OnnxGraph;
import org.biomil.networks.internal.onnx.SignalMathExport;
import org.biomil.networks.internal.onnx.Wire;
import org.biomil.networks.internal.onnx.ecg.BeatStripExport.LeadBeats;

/** {@link BeatWaveforms} in ONNX. */
public final class BeatWaveformsExport {
  private static final double LONG_QUANTILE = 0.85;
  private static final double LATENESS = 6;

  private BeatWaveformsExport() {}

  /** {@link BeatWaveforms#cut} of floats, {@code [leads, time]}. */
  public static CroppedBeats cut(BeatWaveforms cutter, Wire signal) {
    OnnxGraph graph = signal.graph();
    int peak = BeatWaveforms.peak(cutter.width());
    LeadBeats found = LeadBeats.of(signal, cutter.lead(), cutter.rate());
    List<Wire> parts =
        found.eachStrip(
            List.of(
                graph.zeros(signal.size(0).times(BeatWaveforms.VIEWS), 0, cutter.width()),
                graph.zeros(1, 0).longs()),
            strip -> {
              AlignedBeatsExport beats =
                  new AlignedBeatsExport(signal, strip, peak, cutter.width(), weights(strip));
              Wire signs = beats.pointsDown.choose(cutter.upright() ? -1 : 1, 1);
              return List.of(beats.views(signs), strip.centres());
            });
    Wire centres = parts.get(1).squeeze(0);
    Wire timing =
        BeatTimingExport.of(
            centres.doubles().over(cutter.rate()), signal.size(1).doubles().over(cutter.rate()));
    Wire samples = parts.get(0).floats();
    Wire beats =
        samples.gather(0, graph.longs(cutter.lead()).times(BeatWaveforms.VIEWS)).squeeze(0);
    Wire coherence = PWaveCoherenceExport.of(beats, cutter.width(), cutter.rate());
    return new CroppedBeats(samples, timing.concat(0, coherence), centres, peak, found.none());
  }

  private static Wire weights(BeatStripExport strip) {
    Wire longer = SignalMathExport.quantile(strip.before, LONG_QUANTILE);
    Wire lateness = strip.before.over(longer.atLeast(1)).atMost(1);
    return strip.weights().times(lateness.apply("Pow", lateness.like(LATENESS)));
  }
}
