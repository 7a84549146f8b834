package org.biomil.networks.internal.onnx;

import onnx.Onnx.TensorProto.DataType;
import org.biomil.data.internal.dsp.ZeroPhaseFilter;
import org.biomil.data.internal.preprocessing.Normalization;
import org.biomil.data.internal.preprocessing.Preprocessing;

/**
 * A signal in a graph, all in doubles.
 *
 * @param signal physical values, {@code [batch, channels, time]}
 * @param rate in Hz
 * @param duration in seconds
 */
public record SignalInput(Wire signal, Wire rate, Wire duration) {
  /** Declares the inputs {@code signal}, which has no gaps, and {@code rate}. */
  public static SignalInput of(OnnxGraph graph, int channels) {
    return of(graph, channels, "physical values without gaps");
  }

  /** Declares the inputs {@code signal}, which {@code doc} describes, and {@code rate}. */
  public static SignalInput of(OnnxGraph graph, int channels, String doc) {
    Wire signal = graph.input("signal", DataType.FLOAT, doc, "batch", channels, "samples");
    Wire rate = graph.input("rate", DataType.FLOAT, "samples per second of the signal", 1);
    Wire samples =
        graph.require(signal.size(2).above(0), "expected at least one sample", signal).doubles();
    Wire hertz =
        graph
            .require(
                rate.above(0).and(rate.below(Double.POSITIVE_INFINITY)),
                "expected a rate above 0 Hz",
                rate)
            .doubles();
    return new SignalInput(samples, hertz, samples.size(2).doubles().over(hertz));
  }

  /** {@link Preprocessing} of a signal without gaps, as floats. */
  public Wire prepared(Preprocessing steps) {
    Wire level = signal.slice(2, 0, 1);
    Wire x =
        FilterExport.apply(
            ResamplerExport.apply(signal.minus(level), rate, steps.rate()),
            ZeroPhaseFilter.butterworth(steps.order(), steps.rate(), steps.low(), steps.high()));
    return normalise((steps.low() > 0 ? x : x.plus(level)).floats(), steps.normalization());
  }

  /** {@link Normalization} along the last of three axes. */
  public static Wire normalise(Wire signal, Normalization normalization) {
    if (normalization == Normalization.NONE) {
      return signal;
    }
    Wire x = signal.doubles().minus(signal.doubles().mean(2));
    if (normalization == Normalization.CENTER) {
      return x.floats();
    }
    Wire spread =
        normalization == Normalization.Z_SCORE
            ? x.times(x).mean(2).apply("Sqrt")
            : x.apply("Abs").mean(2);
    return x.over(spread.where(spread.above(0), 1)).floats();
  }
}
