package org.biomil.data.internal.beats;

import java.util.Arrays;
import java.util.List;
import org.biomil.data.Span;

/** Heart rates from beat times. An interval that touches an unusable stretch gives no rate. */
public final class HeartRates {
  /** The seconds over which beat-to-beat rates are averaged. */
  public static final double MINUTE = 60;

  /** The seconds between two reports of a one-minute rate. */
  public static final double STEP = 15;

  private final double[] times;
  private final double[] rates;

  /** The rates of beats at {@code times} seconds; both arguments are in time order. */
  public HeartRates(double[] times, List<Span> unusable) {
    this.times = times;
    rates = new double[times.length];
    int next = 0;
    for (int i = 0; i < times.length; i++) {
      double previous = times[Math.max(0, i - 1)];
      while (next < unusable.size() && unusable.get(next).end() <= previous) {
        next++;
      }
      boolean broken = next < unusable.size() && unusable.get(next).start() <= times[i];
      rates[i] = broken || times[i] <= previous ? Double.NaN : MINUTE / (times[i] - previous);
    }
  }

  /** The beats per minute of the interval that ends at beat {@code index}; NaN if it has none. */
  public double at(int index) {
    return rates[index];
  }

  /** The mean rate of the intervals that end after {@code from} and by {@code to}; NaN if none. */
  public double mean(double from, double to) {
    double sum = 0;
    int count = 0;
    for (int i = after(from); i < times.length && times[i] <= to; i++) {
      if (!Double.isNaN(rates[i])) {
        sum += rates[i];
        count++;
      }
    }
    return sum / count;
  }

  /** The seconds that the intervals of {@link #mean} last together. */
  public double covered(double from, double to) {
    double seconds = 0;
    for (int i = after(from); i < times.length && times[i] <= to; i++) {
      seconds += Double.isNaN(rates[i]) ? 0 : MINUTE / rates[i];
    }
    return seconds;
  }

  private int after(double time) {
    int found = Arrays.binarySearch(times, time);
    return found >= 0 ? found + 1 : -found - 1;
  }
}
