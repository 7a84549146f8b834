package org.biomil.data.internal.beats;

import java.util.Arrays;
import org.biomil.data.Channel;
import org.biomil.data.Segment;
import org.biomil.data.internal.dsp.SignalMath;

/**
 * Where band-passed channels are neither disturbed nor dead, judged against their own level in a
 * stretch of some tens of seconds, so that amplitude does not matter.
 *
 * @param sound {@code [channel][sample]}: not missing, stuck, far louder or far quieter than usual
 * @param still by sample: some channel is sound, and most are not loud
 */
public record ArtefactDetector(boolean[][] sound, boolean[] still) {
  private static final double LEVEL_SECONDS = 1.5;
  private static final double LOUD = 2.5;
  private static final double QUIET = 0.15;
  private static final double MISSING_SECONDS = 0.15;
  private static final double STUCK_SECONDS = 2;
  private static final int PROBES = 64;

  /**
   * Takes every sample that is neither missing nor stuck; the arguments are those of {@link #of}.
   */
  public static ArtefactDetector alive(Segment raw, float[][] band, double rate) {
    boolean[][] sound = new boolean[band.length][band[0].length];
    boolean[] still = new boolean[band[0].length];
    for (int c = 0; c < band.length; c++) {
      Arrays.fill(sound[c], true);
      markDead(raw, c, rate, sound[c]);
      for (int i = 0; i < still.length; i++) {
        still[i] |= sound[c][i];
      }
    }
    return new ArtefactDetector(sound, still);
  }

  /**
   * Judges {@code band}, which is {@code raw} band-passed and resampled to {@code rate}.
   *
   * @param tight whether a sample is loud only if the time before it and the time after it both
   *     are. That spares the seconds around a knock, and those at either end of the signal
   */
  public static ArtefactDetector of(Segment raw, float[][] band, double rate, boolean tight) {
    int n = band[0].length;
    boolean[][] sound = new boolean[band.length][n];
    int[] alive = new int[n];
    int[] loud = new int[n];
    for (int c = 0; c < band.length; c++) {
      float[] slope = slope(band[c]);
      int half = (int) (LEVEL_SECONDS * rate / 2);
      float[] level =
          tight ? level(slope, half, half) : SignalMath.rms(slope, LEVEL_SECONDS * rate);
      float[] before = tight ? level(slope, 2 * half, 0) : level;
      float[] after = tight ? level(slope, 0, 2 * half) : level;
      double[] probes = new double[PROBES];
      Arrays.setAll(probes, i -> level[(int) ((long) i * n / PROBES)]);
      double quiet = QUIET * SignalMath.quantile(probes, 0, PROBES, 0.5);
      Arrays.fill(sound[c], true);
      markDead(raw, c, rate, sound[c]);
      boolean[] present = sound[c];
      double[] heard = new double[PROBES];
      Arrays.setAll(heard, i -> present[(int) ((long) i * n / PROBES)] ? probes[i] : 0);
      double usual = SignalMath.median(Arrays.stream(heard).filter(p -> p > 0).toArray());
      for (int i = 0; i < n; i++) {
        sound[c][i] &= level[i] > quiet;
        alive[i] += sound[c][i] ? 1 : 0;
        boolean calm = Math.min(level[i], Math.min(before[i], after[i])) <= LOUD * usual;
        loud[i] += sound[c][i] && !calm ? 1 : 0;
        sound[c][i] &= calm;
      }
    }
    boolean[] still = new boolean[n];
    for (int i = 0; i < n; i++) {
      still[i] = alive[i] > 0 && 2 * loud[i] <= alive[i];
    }
    return new ArtefactDetector(sound, still);
  }

  /** The root mean square over a window around each sample, which near an end stays inside. */
  private static float[] level(float[] x, int before, int after) {
    double[] sums = new double[x.length + 1];
    for (int i = 0; i < x.length; i++) {
      sums[i + 1] = sums[i] + (double) x[i] * x[i];
    }
    int width = Math.min(x.length, before + after + 1);
    float[] level = new float[x.length];
    for (int i = 0; i < x.length; i++) {
      int from = Math.max(0, Math.min(x.length - width, i - before));
      level[i] = (float) Math.sqrt((sums[from + width] - sums[from]) / width);
    }
    return level;
  }

  /** The slope, to which breathing adds little. */
  private static float[] slope(float[] x) {
    float top = Float.MIN_NORMAL;
    for (float value : x) {
      top = Math.abs(value) > top ? Math.abs(value) : top;
    }
    float[] slope = new float[x.length];
    for (int i = 1; i < x.length; i++) {
      slope[i] = (x[i] - x[i - 1]) / top;
    }
    return slope;
  }

  private static void markDead(Segment raw, int index, double rate, boolean[] sound) {
    Channel channel = raw.recording().channels().get(index);
    long from = Math.min(channel.samples(), Math.round(raw.start() * channel.rate()));
    int count =
        (int) Math.min(channel.samples() - from, Math.round(raw.duration() * channel.rate()));
    double[] x = count > 0 ? raw.recording().read(index, from, count) : new double[0];
    double scale = rate / channel.rate();
    int start = 0;
    for (int i = 1; i <= count; i++) {
      if (i == count || Double.compare(x[i], x[start]) != 0) {
        double least = Double.isFinite(x[start]) ? STUCK_SECONDS : MISSING_SECONDS;
        if (i - start >= least * channel.rate()) {
          clear(sound, start * scale, i * scale);
        }
        start = i;
      }
    }
    clear(sound, (count + 1) * scale + 1, sound.length);
  }

  private static void clear(boolean[] sound, double from, double to) {
    int end = (int) Math.min(sound.length, Math.ceil(to));
    Arrays.fill(sound, (int) Math.min(end, from), end, false);
  }
}
