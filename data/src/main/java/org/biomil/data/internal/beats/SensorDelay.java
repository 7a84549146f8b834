package org.biomil.data.internal.beats;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.biomil.data.internal.dsp.SignalMath;

/** The constant time by which one sensor's beats follow another's. */
public final class SensorDelay {
  private static final double LONGEST = 0.75;
  private static final double CLUSTER = 0.05;
  private static final double PREFER_SHORT = 0.2;

  private SensorDelay() {}

  /**
   * The commonest gap from a reference beat to a found one, within 0.75 s either way; 0 if none are
   * that close. Where a steady rhythm fits several gaps about as well, the shortest wins.
   */
  public static double between(double[] reference, double[] found) {
    DoubleStream.Builder pairs = DoubleStream.builder();
    int first = 0;
    for (double time : reference) {
      while (first < found.length && found[first] < time - LONGEST) {
        first++;
      }
      for (int i = first; i < found.length && found[i] <= time + LONGEST; i++) {
        pairs.add(found[i] - time);
      }
    }
    double[] gaps = pairs.build().sorted().toArray();
    double delay = 0;
    double best = 0;
    for (int from = 0, to = 0; from < gaps.length; from++) {
      while (to < gaps.length && gaps[to] <= gaps[from] + CLUSTER) {
        to++;
      }
      double centre = gaps[(from + to) / 2];
      double support = (to - from) * (1 - PREFER_SHORT * Math.abs(centre));
      if (support > best) {
        best = support;
        delay = centre;
      }
    }
    double mode = delay;
    return SignalMath.median(
        Arrays.stream(gaps).filter(g -> Math.abs(g - mode) < 2 * CLUSTER).toArray());
  }
}
