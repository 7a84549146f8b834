package org.biomil.data.internal.emg;

import java.util.Arrays;
import org.biomil.data.internal.dsp.SignalMath;

/** A unit's potential in the spike band, centred on its energy and cut where it fades. */
final class SpikeShape {
  /** Samples on each side of the centre. */
  static final int REACH = 80;

  private static final int SHORTEST_REACH = 10;
  private static final double FADED = 0.04;
  private static final double TAIL = 0.03;

  private final float[] wave;
  private final int first;
  private final int end;
  private final int coreFirst;
  private final int coreEnd;
  private final double energy;
  private final double offset;

  /** The shape in {@code average}, which is {@code 2 * REACH + 1} long and has this noise. */
  SpikeShape(float[] average, double noise) {
    float[] kept = trimmed(average, noise);
    offset = Math.rint(centroid(kept)) - REACH;
    wave = SpikeEpochs.cut(kept, REACH + offset, REACH);
    energy = Math.max(1e-9, SignalMath.dot(wave, wave));
    first = Math.max(0, reached(0) - 2);
    end = Math.min(wave.length, reached(1) + 3);
    coreFirst = Math.min(REACH - SHORTEST_REACH, reached(TAIL));
    coreEnd = Math.max(REACH + SHORTEST_REACH, reached(1 - TAIL)) + 1;
  }

  private static float[] trimmed(float[] average, double noise) {
    float[] envelope = SignalMath.rms(average, 11);
    float top = 0;
    for (float value : envelope) {
      top = Math.max(top, value);
    }
    double floor = Math.min(top, Math.max(FADED * top, 2.5 * noise));
    int from = 0;
    int to = average.length;
    while (envelope[from] < floor) {
      from++;
    }
    while (envelope[to - 1] < floor) {
      to--;
    }
    float[] kept = average.clone();
    Arrays.fill(kept, 0, from, 0);
    Arrays.fill(kept, to, kept.length, 0);
    return kept;
  }

  private static double centroid(float[] x) {
    double moment = 0;
    for (int i = 0; i < x.length; i++) {
      moment += (double) i * x[i] * x[i];
    }
    return moment / Math.max(1e-9, SignalMath.dot(x, x));
  }

  /** The first sample by which {@code share} of the energy has come. */
  private int reached(double share) {
    double sum = 0;
    int last = REACH;
    for (int i = 0; i < wave.length; i++) {
      sum += wave[i] * wave[i];
      if (wave[i] != 0) {
        last = i;
        if (sum >= share * energy) {
          break;
        }
      }
    }
    return last;
  }

  float[] wave() {
    return wave;
  }

  double energy() {
    return energy;
  }

  /** How much later the centre lies than that of the average it was made from. */
  double offset() {
    return offset;
  }

  /** The number of samples that hold nearly all of the energy. */
  int coreLength() {
    return coreEnd - coreFirst;
  }

  /** The energy of {@code x} under the core of this shape, placed at {@code centre}. */
  double energyUnder(float[] x, int centre) {
    return SpikeEpochs.energy(x, centre - REACH + coreFirst, centre - REACH + coreEnd);
  }

  /** The inner product with {@code x} at each centre; 0 where the shape would not fit. */
  float[] correlate(float[] x) {
    float[] result = new float[x.length];
    float[] sums = new float[Math.min(2048, x.length)];
    float[] shifted = new float[sums.length];
    for (int start = REACH; start < x.length - REACH; start += sums.length) {
      int count = Math.min(sums.length, x.length - REACH - start);
      Arrays.fill(sums, 0);
      for (int tap = first; tap < end; tap++) {
        // The compiler vectorises the sum only if both arrays share an index.
        System.arraycopy(x, start - REACH + tap, shifted, 0, count);
        SpikeEpochs.accumulate(sums, shifted, wave[tap], count);
      }
      System.arraycopy(sums, 0, result, start, count);
    }
    return result;
  }

  /** The inner product with {@code other} at each lag of this shape; the middle one is lag 0. */
  float[] overlap(SpikeShape other) {
    float[] products = new float[4 * REACH + 1];
    for (int i = first; i < end; i++) {
      for (int j = other.first; j < other.end; j++) {
        products[2 * REACH + j - i] += wave[i] * other.wave[j];
      }
    }
    return products;
  }

  /**
   * How two shapes compare at their best alignment.
   *
   * @param distance the energy of the difference over the sum of the energies: 0 if they are equal,
   *     1 if they are unrelated
   * @param lag what to add to a time of the other shape to have that of this one
   */
  record Likeness(double distance, double lag) {}

  Likeness compare(SpikeShape other) {
    float[] products = overlap(other);
    int best = 2 * REACH;
    for (int i = 0; i < products.length; i++) {
      best = products[i] > products[best] ? i : best;
    }
    double at = best + SignalMath.vertex(products, best);
    double product = SpikeEpochs.cut(products, at, 0)[0];
    return new Likeness(1 - 2 * product / (energy + other.energy), at - 2 * REACH);
  }
}
