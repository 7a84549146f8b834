package org.biomil.networks.internal.onnx;

import onnx.Onnx.TensorProto.DataType;
import org.biomil.data.internal.dsp.Resampler;
import org.biomil.data.internal.dsp.ZeroPhaseFilter;
import org.biomil.data.internal.preprocessing.Normalization;
import org.biomil.data.internal.preprocessing.Preprocessing;

/**
 * The inputs {@code signal} and {@code rate}, and {@link Preprocessing} applied to them.
 *
 * @param prepared floats, {@code [batch, channels, time]}
 * @param duration of the input, in seconds
 */
public record SignalInput(Wire prepared, Wire duration) {
  /** Terms of the series of the Kaiser window's Bessel function; the next is under 1e-11. */
  private static final int BESSEL_TERMS = 14;

  /** Declares the inputs. */
  public static SignalInput of(OnnxGraph graph, int channels, Preprocessing steps) {
    Wire signal =
        graph.input(
            "signal", DataType.FLOAT, "physical values without gaps", "batch", channels, "samples");
    Wire rate = graph.input("rate", DataType.FLOAT, "samples per second of the signal", 1);
    return new SignalInput(prepare(signal, rate, steps), signal.size(2).doubles().over(rate));
  }

  private static Wire prepare(Wire signal, Wire rate, Preprocessing steps) {
    Wire level = signal.doubles().slice(2, 0, 1);
    Wire x = resample(signal.doubles().minus(level), rate.doubles().over(steps.rate()));
    x =
        FilterExport.apply(
            x, ZeroPhaseFilter.butterworth(steps.order(), steps.rate(), steps.low(), steps.high()));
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

  /** {@link Resampler} with {@code step} input samples per output, each tap computed in place. */
  private static Wire resample(Wire x, Wire step) {
    Wire count = x.size(2).doubles().over(step).plus(0.5).longs().atLeast(1);
    Wire width = step.atLeast(1);
    Wire reach = width.times(Resampler.ZERO_CROSSINGS).longs().plus(1);
    Wire times = count.range().doubles().times(step).reshape(-1, 1);
    Wire taps = times.longs().plus(reach.times(2).plus(1).range().minus(reach));
    Wire weights = windowedSinc(taps.doubles().minus(times).over(width));
    Wire samples = x.gather(2, taps.atLeast(0).atMost(x.size(2).minus(1)));
    return samples.times(weights.over(weights.sum(1))).sum(3).reshape(0, 0, -1);
  }

  private static Wire windowedSinc(Wire x) {
    Wire angle = x.apply("Abs").atLeast(1e-9).times(Math.PI);
    Wire u = x.over(Resampler.ZERO_CROSSINGS);
    Wire argument = u.like(1).minus(u.times(u)).times(Resampler.BETA * Resampler.BETA / 4);
    Wire bessel = x.like(1);
    for (int k = BESSEL_TERMS; k > 0; k--) {
      bessel = bessel.times(argument).times(1.0 / (k * k)).plus(1);
    }
    return angle.apply("Sin").over(angle).times(bessel).where(argument.above(0), 0);
  }
}
