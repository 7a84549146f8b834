package org.biomil.networks.internal.onnx.ecg;

import org.biomil.networks.internal.onnx.SignalMathExport;
import org.biomil.networks.internal.onnx.Wire;

/** {@link org.biomil.data.internal.beats.QrsDetector} in ONNX. */
final class QrsDetectorExport {
  private static final double LOW_PASS_SECONDS = 0.018;
  private static final double HIGH_PASS_SECONDS = 0.08;
  private static final double QRS_SECONDS = 0.1;
  private static final double T_WAVE_SECONDS = 0.38;

  private QrsDetectorExport() {}

  /** The sample of each complex's largest deflection, in a vector of floats without gaps. */
  static Wire detect(Wire ecg, double rate) {
    Wire smooth = SignalMathExport.smooth(ecg, LOW_PASS_SECONDS * rate);
    Wire band =
        smooth.minus(SignalMathExport.smooth(smooth, Math.max(2, HIGH_PASS_SECONDS * rate)));
    Wire envelope = SignalMathExport.rms(band, QRS_SECONDS * rate);
    Wire beats = new BeatPickerExport(envelope, rate, T_WAVE_SECONDS).pick();
    // The centre comes first, as it wins a tie.
    Wire offsets =
        ecg.graph()
            .longs(0)
            .concat(0, SignalMathExport.around(ecg.graph(), (int) (0.6 * QRS_SECONDS * rate)));
    Wire places = beats.column().plus(offsets).clip(0, ecg.size(0).minus(1));
    Wire near = band.gather(0, places).doubles();
    Wire signs = band.gather(0, SignalMathExport.best(places, near.abs())).apply("Sign");
    Wire bias = signs.append(0.5).sum(0).above(0).choose(0.2, -0.2);
    return SignalMathExport.best(places, near.abs().plus(near.times(bias)));
  }
}
