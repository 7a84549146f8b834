package org.biomil.data.internal.crops;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.internal.dsp.SignalMath;

/** Where to crop a signal: the strategies of section 2.2 of the LPANet paper. */
public final class CropPlacement {
  private static final double LEAST_PEAK = 0.2;

  private CropPlacement() {}

  /**
   * The sliding window of Eq. 3. A signal shorter than {@code width} is one short crop.
   *
   * @param last whether a further crop ends at the last sample, if the others fall short of it
   */
  public static List<Crop> sliding(int length, int width, int stride, boolean last) {
    int room = Math.max(0, length - width);
    int count = room / stride + (last && room % stride > 0 ? 2 : 1);
    Crop[] crops = new Crop[count];
    for (int k = 0; k < count; k++) {
      crops[k] = Crop.of(Math.min(k * stride, room), Math.min(width, length));
    }
    return List.of(crops);
  }

  /** {@code count} crops, evenly spaced from the start of the signal to its end. */
  public static List<Crop> counted(int length, int width, int count) {
    long room = Math.max(0, length - width);
    return IntStream.range(0, count)
        .mapToObj(
            k ->
                Crop.of(
                    (int) (count == 1 ? room / 2 : room * k / (count - 1)),
                    Math.min(width, length)))
        .toList();
  }

  /** Crops centred on the peaks of the signal's energy that are half a crop or more apart. */
  public static List<Crop> aroundPeaks(float[][] signal, int width) {
    return Arrays.stream(peaks(signal, width / 2))
        .mapToObj(peak -> Crop.of(peak - width / 2, width))
        .toList();
  }

  /**
   * Crops of different sizes: one for each peak of the signal's energy, reaching halfway to its
   * neighbours but at most half of {@code widest} each way.
   */
  public static List<Crop> betweenPeaks(float[][] signal, int widest) {
    int[] peaks = peaks(signal, widest / 4);
    return IntStream.range(0, peaks.length)
        .mapToObj(
            k -> {
              int start = k == 0 ? 0 : (peaks[k - 1] + peaks[k] + 1) / 2;
              int end =
                  k == peaks.length - 1 ? signal[0].length : (peaks[k] + peaks[k + 1] + 1) / 2;
              int first = peaks[k] - widest / 2;
              return new Crop(Math.max(start, first), Math.min(end, first + widest), peaks[k]);
            })
        .toList();
  }

  /** At least one peak; the middle of a signal that has none. */
  private static int[] peaks(float[][] signal, int apart) {
    float[] energy = new float[signal[0].length];
    for (float[] channel : signal) {
      float[] level = SignalMath.mean(channel, 8.0 * apart);
      for (int i = 0; i < energy.length; i++) {
        energy[i] += (channel[i] - level[i]) * (channel[i] - level[i]);
      }
    }
    float[] envelope = SignalMath.smooth(energy, apart / 4.0);
    int[] peaks = SignalMath.peaks(envelope, Math.max(1, apart));
    double[] heights = Arrays.stream(peaks).mapToDouble(peak -> envelope[peak]).toArray();
    double least = LEAST_PEAK * LEAST_PEAK * SignalMath.quantile(heights, 0, heights.length, 0.75);
    int[] tall = Arrays.stream(peaks).filter(peak -> envelope[peak] >= least).toArray();
    return tall.length > 0 ? tall : new int[] {energy.length / 2};
  }
}
