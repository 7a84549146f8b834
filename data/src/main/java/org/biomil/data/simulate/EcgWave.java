package org.biomil.data.simulate;

/**
 * One deflection of a heartbeat: a bell curve that may rise and fall at different speeds.
 *
 * @param at seconds from the beat's reference time to the peak
 * @param height millivolts
 * @param rise the standard deviation before the peak, in seconds
 * @param fall the standard deviation after it
 */
record EcgWave(double at, double height, double rise, double fall) {
  private static final double REACH = 4;

  /** A symmetric wave. */
  static EcgWave of(double at, double height, double width) {
    return new EcgWave(at, height, width, width);
  }

  /** Adds this wave, times {@code gain}, for a beat at {@code time} seconds. */
  void addTo(double[] signal, double rate, double time, double gain) {
    double peak = time + at;
    int from = (int) Math.max(0, (peak - REACH * rise) * rate);
    int to = (int) Math.min(signal.length, (peak + REACH * fall) * rate + 1);
    for (int i = from; i < to; i++) {
      double lag = i / rate - peak;
      double z = lag / (lag < 0 ? rise : fall);
      signal[i] += gain * height * Math.exp(-z * z / 2);
    }
  }
}
