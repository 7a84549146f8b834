package org.biomil.data.internal.emg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.biomil.data.MotorUnitTrain;
import org.biomil.data.internal.dsp.SignalMath;

/** Averages each unit's potentials in the wide band, free of the other units, and measures them. */
public final class Templates {
  /** Samples of a template per second. */
  public static final int RATE = NeedleSignal.RATE;

  /** Samples on each side of a template's centre. */
  private static final int REACH = 250;

  /** Samples at each end of a template that are taken as its baseline. */
  private static final int EDGE = 50;

  private static final float[] NOTHING = new float[2 * REACH + 1];
  private static final int MOST_AVERAGED = 128;
  private static final int SHOWN = 12;

  /** From a median deviation to a standard one, times the midmean's loss against the mean. */
  private static final double ERROR_PER_MEDIAN = 1.1 / 0.6745;

  /** Smaller potentials, in microvolts, are of distant units and cannot be measured. */
  static final int LEAST_AMPLITUDE = 50;

  /** A template must be this many times as large as its standard error. */
  private static final double CLEARNESS = 20;

  private Templates() {}

  /** {@code x} without the potentials of {@code trains}. */
  static float[] without(float[] x, List<double[]> trains) {
    float[] residual = x.clone();
    trains.forEach(times -> subtract(residual, times, rough(residual, times), 1));
    return residual;
  }

  /** A train by its whole potential, which changes less than its spike when the needle moves. */
  static List<SpikeTrain> inWideBand(float[] wide, double[] times) {
    return SpikeTrain.of(
        times,
        epochs(wide, times, NOTHING, times.length).stream()
            .map(epoch -> SpikeEpochs.cut(epoch, REACH, SpikeShape.REACH))
            .toList());
  }

  /** The units of wide-band {@code trains}, the largest first; {@code start} is in seconds. */
  static List<MotorUnitTrain> measure(float[] wide, List<SpikeTrain> trains, double start) {
    List<double[]> firings = trains.stream().map(SpikeTrain::peakTimes).toList();
    float[] residual = wide.clone();
    List<float[]> rough = new ArrayList<>();
    for (double[] times : firings) {
      rough.add(rough(residual, times));
      subtract(residual, times, rough.get(rough.size() - 1), 1);
    }
    List<MotorUnitTrain> units = new ArrayList<>();
    for (int u = 0; u < firings.size(); u++) {
      double[] times = firings.get(u);
      List<float[]> epochs = epochs(residual, times, rough.get(u), MOST_AVERAGED);
      float[] template = levelled(SpikeEpochs.average(epochs));
      subtract(residual, times, rough.get(u), -1);
      subtract(residual, times, template, 1);
      double error = standardError(epochs, template);
      PotentialFeatures measures = PotentialFeatures.of(SpikeEpochs.doubles(template), RATE, error);
      if (measures.amplitude() >= Math.max(LEAST_AMPLITUDE, CLEARNESS * error)) {
        Map<String, Double> features = measures.byName();
        features.put("firing_rate", 1 / FiringPattern.of(times).interval());
        units.add(
            new MeasuredTrain(
                Arrays.stream(times).map(time -> start + NeedleSignal.seconds(time)).toArray(),
                template,
                epochs(wide, times, NOTHING, SHOWN),
                features,
                measures.onset(),
                measures.end()));
      }
    }
    units.sort(Comparator.comparingDouble(unit -> -unit.features().getOrDefault("amplitude", 0.0)));
    return units;
  }

  private static float[] rough(float[] x, double[] times) {
    return levelled(SpikeEpochs.average(epochs(x, times, NOTHING, MOST_AVERAGED / 2)));
  }

  private static void subtract(float[] x, double[] times, float[] template, int sign) {
    Arrays.stream(times).forEach(time -> SpikeEpochs.add(x, time, template, -sign));
  }

  /** Stretches of {@code x} at some of {@code times}, with {@code own} added and levelled. */
  private static List<float[]> epochs(float[] x, double[] times, float[] own, int most) {
    List<float[]> epochs = new ArrayList<>();
    for (double time : SpikeEpochs.sample(Arrays.stream(times).boxed().toList(), most)) {
      float[] epoch = SpikeEpochs.cut(x, time, REACH);
      for (int t = 0; t < epoch.length; t++) {
        epoch[t] += own[t];
      }
      epochs.add(levelled(epoch));
    }
    return epochs;
  }

  /** Of a sample of the template, from the epochs' typical deviation from it. */
  private static double standardError(List<float[]> epochs, float[] template) {
    int across = template.length / EDGE;
    double[] deviations = new double[epochs.size() * across];
    for (int i = 0; i < deviations.length; i++) {
      int t = EDGE * (i % across) + EDGE / 2;
      deviations[i] = Math.abs(epochs.get(i / across)[t] - template[t]);
    }
    return ERROR_PER_MEDIAN * SignalMath.median(deviations) / Math.sqrt(epochs.size());
  }

  /** Subtracts, in place, the straight line through the levels of the two ends. */
  private static float[] levelled(float[] epoch) {
    double left = 0;
    double right = 0;
    for (int t = 0; t < EDGE; t++) {
      left += epoch[t] / EDGE;
      right += epoch[epoch.length - 1 - t] / EDGE;
    }
    for (int t = 0; t < epoch.length; t++) {
      epoch[t] -= (float) (left + (right - left) * (t - (EDGE - 1) / 2.0) / (epoch.length - EDGE));
    }
    return epoch;
  }
}
