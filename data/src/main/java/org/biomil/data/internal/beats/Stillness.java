package org.biomil.data.internal.beats;

import java.util.Arrays;
import org.biomil.data.Channel;
import org.biomil.data.Segment;

/**
 * Where band-passed channels are neither disturbed nor dead, judged against their own level in a
 * stretch of some tens of seconds, so that amplitude does not matter.
 *
 * @param sound {@code [channel][sample]}: not missing, stuck, far louder or far quieter than usual
 * @param still by sample: some channel is sound, and most are not loud
 */
public record Stillness(boolean[][] sound, boolean[] still) {
  private static final double LEVEL_SECONDS = 1.5;
  private static final double LOUD = 2.5;
  private static final double QUIET = 0.15;
  private static final double MISSING_SECONDS = 0.15;
  private static final double STUCK_SECONDS = 2;
  private static final int PROBES = 64;

  /** Judges {@code band}, which is {@code raw} band-passed and resampled to {@code rate}. */
  public static Stillness of(Segment raw, float[][] band, double rate) {
    int n = band[0].length;
    boolean[][] sound = new boolean[band.length][n];
    int[] alive = new int[n];
    int[] loud = new int[n];
    for (int c = 0; c < band.length; c++) {
      float[] level = level(band[c], rate);
      double[] probes = new double[PROBES];
      Arrays.setAll(probes, i -> level[(int) ((long) i * n / PROBES)]);
      double quiet = QUIET * Waves.quantile(probes, 0, PROBES, 0.5);
      Arrays.fill(sound[c], true);
      markDead(raw, c, rate, sound[c]);
      boolean[] present = sound[c];
      double[] heard = new double[PROBES];
      Arrays.setAll(heard, i -> present[(int) ((long) i * n / PROBES)] ? probes[i] : 0);
      double usual = Waves.median(Arrays.stream(heard).filter(p -> p > 0).toArray());
      for (int i = 0; i < n; i++) {
        sound[c][i] &= level[i] > quiet;
        alive[i] += sound[c][i] ? 1 : 0;
        loud[i] += sound[c][i] && level[i] > LOUD * usual ? 1 : 0;
        sound[c][i] &= level[i] <= LOUD * usual;
      }
    }
    boolean[] still = new boolean[n];
    for (int i = 0; i < n; i++) {
      still[i] = alive[i] > 0 && 2 * loud[i] <= alive[i];
    }
    return new Stillness(sound, still);
  }

  /** The level of the slope, to which breathing adds little. */
  private static float[] level(float[] x, double rate) {
    float top = Float.MIN_NORMAL;
    for (float value : x) {
      top = Math.abs(value) > top ? Math.abs(value) : top;
    }
    float[] slope = new float[x.length];
    for (int i = 1; i < x.length; i++) {
      slope[i] = (x[i] - x[i - 1]) / top;
    }
    return Waves.rms(slope, LEVEL_SECONDS * rate);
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
