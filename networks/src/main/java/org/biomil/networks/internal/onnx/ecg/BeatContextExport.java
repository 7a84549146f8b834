package org.biomil.networks.internal.onnx.ecg;

import java.util.List;
import org.biomil.data.internal.ecg.BeatContext;
import org.biomil.networks.internal.onnx.OnnxGraph;
import org.biomil.networks.internal.onnx.Wire;
import org.biomil.networks.internal.onnx.ecg.BeatStripExport.LeadBeats;

/** {@link BeatContext} in ONNX. */
public final class BeatContextExport {
  private BeatContextExport() {}

  /** {@link BeatContext#cut} of floats, {@code [leads, time]}. */
  public static CroppedBeats cut(BeatContext cutter, Wire signal) {
    OnnxGraph graph = signal.graph();
    int peak = 3 * cutter.width() / 8;
    LeadBeats found = LeadBeats.of(signal, cutter.lead(), cutter.rate());
    List<Wire> parts =
        found.eachStrip(
            List.of(
                graph.zeros(signal.size(0).times(BeatContext.VIEWS), 0, cutter.width()),
                graph.zeros(BeatContext.MEASURES, 0),
                graph.zeros(1, 0).longs()),
            strip -> {
              AlignedBeatsExport beats =
                  new AlignedBeatsExport(signal, strip, peak, cutter.width(), strip.weights());
              return List.of(
                  beats.views(graph.doubles(1)),
                  BeatMeasuresExport.of(strip, beats, found.channel()),
                  strip.centres());
            });
    Wire views = parts.get(0).floats();
    Wire compressed = views.times(3).over(views.abs().times(0.6).plus(1));
    return new CroppedBeats(
        compressed, parts.get(1).floats(), parts.get(2).squeeze(0), peak, found.none());
  }
}
