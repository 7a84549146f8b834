package org.biomil.networks.lpanet;

import java.util.List;
import org.biomil.data.internal.ecg.BeatWaveforms;
import org.biomil.networks.internal.onnx.Wire;
import org.biomil.networks.internal.onnx.ecg.BeatWaveformsExport;
import org.biomil.networks.internal.onnx.ecg.CroppedBeats;

/** {@link BeatFrontEnd} in ONNX. */
final class BeatFrontEndExport {
  private static final float KNEE = 0.2f;

  private BeatFrontEndExport() {}

  /** The beats of {@code signal}, {@code [leads, time]}, which is padded already. */
  static CroppedBeats extract(BeatFrontEnd front, LpanetSpec design, Wire signal) {
    CropGeometry cutter = design.cutter();
    return BeatWaveformsExport.cut(
        new BeatWaveforms(design.rate(), cutter.width(), cutter.lead(), front.upright()), signal);
  }

  /** The graph's inputs for one bag: the two views, and the measures of both. */
  static List<Wire> finish(BeatFrontEnd front, CroppedBeats beats) {
    Wire x = beats.samples();
    Wire companded = x.times(front.shapes() ? 2 : 0).over(x.abs().plus(KNEE));
    Wire differences =
        x.size(0).over(BeatWaveforms.VIEWS).range().times(BeatWaveforms.VIEWS).plus(1);
    Wire rows = x.graph().longs(BeatFrontEnd.MEASURE_ROWS.stream().mapToLong(m -> m).toArray());
    return List.of(companded.gather(0, differences), companded, beats.measures().gather(0, rows));
  }
}
