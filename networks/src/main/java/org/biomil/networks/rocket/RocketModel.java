package org.biomil.networks.rocket;

import java.util.Arrays;
import org.biomil.data.internal.dsp.SignalMath;
import org.biomil.networks.internal.baseline.BaselineLayer;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.statistics.LogSpace;

/**
 * Two linear models of a stretch of signal. One reads its summary; the other reads each frame's
 * contrast with the rest, and so says where an event is.
 *
 * @param eventShares for each finding, the share of the second model in its log odds
 */
record RocketModel(FrameFeatures frontEnd, Linear ofSummary, Linear ofFrames, double[] eventShares)
    implements BaselineLayer.Scorer {

  /** A fitted regression with the scaling of its features. */
  record Linear(Standardizer scaling, FrameLogistic form, double[] parameters) {
    private double[][] logOdds(float[] rows) {
      return form.logOdds(SignalMath.floats(parameters), scaling.apply(rows));
    }

    private void pack(Packer out) {
      scaling.pack(out);
      out.vector(parameters);
    }

    private static Linear unpack(Unpacker in, FrameLogistic form) {
      Unpacker.require((form.width() + 1L) * form.findings() < Integer.MAX_VALUE, "fewer weights");
      return new Linear(Standardizer.unpack(in, form.width()), form, in.vector(form.size()));
    }
  }

  /**
   * The log odds of a stretch. Those of its likeliest frame equal them and, for a state, those of
   * all its frames do.
   *
   * @param frames {@code [frame][finding]}
   * @param steepest for each frame, the sample at which the signal changes fastest in it or a
   *     neighbour: the time of an event found there
   */
  record Reading(double[] whole, double[][] frames, int[] steepest) {}

  /** Whether {@code finding} is a state, which single frames did nothing to tell. */
  boolean isState(int finding) {
    return eventShares[finding] == 0;
  }

  /** Scores {@code signal}, which is {@code [channel][sample]}, as one stretch. */
  Reading read(float[][] signal) {
    Frames frames = frontEnd.frames(signal);
    double[][] local = ofFrames.logOdds(frames.contrasts());
    double[] whole =
        mix(
            FrameLogistic.pooled(ofSummary.logOdds(frames.summary())),
            FrameLogistic.pooled(local),
            eventShares);
    double[][] byFrame = new double[frames.count()][whole.length];
    for (int c = 0; c < whole.length; c++) {
      double[] sorted = Arrays.stream(local[c]).sorted().toArray();
      double top = sorted[sorted.length - 1];
      double halfway = (sorted[sorted.length / 2] + top) / 2;
      for (int t = 0; t < byFrame.length; t++) {
        double mixed = whole[c] + eventShares[c] * (local[c][t] - top);
        // Frames far below the top one keep their own low score, however confident the bag's
        // score is.
        byFrame[t][c] = isState(c) || local[c][t] >= halfway ? mixed : Math.min(mixed, local[c][t]);
      }
    }
    return new Reading(whole, byFrame, steepest(signal, byFrame.length));
  }

  /** Each channel's steepness counts against its own mean. */
  private static int[] steepest(float[][] signal, int frames) {
    int length = signal[0].length;
    double[] steepness = new double[length];
    for (float[] channel : signal) {
      double total = Double.MIN_NORMAL;
      for (int i = 1; i < length; i++) {
        total += Math.abs(channel[i] - channel[i - 1]);
      }
      for (int i = 1; i < length; i++) {
        steepness[i] += Math.abs(channel[i] - channel[i - 1]) / total;
      }
    }
    int[] steepest = new int[frames];
    for (int t = 0; t < frames; t++) {
      int from = (int) (Math.max(0, t - 1L) * length / frames);
      int to = (int) (Math.min(frames, t + 2L) * length / frames);
      steepest[t] = from + LogSpace.argmax(Arrays.copyOfRange(steepness, from, to));
    }
    return steepest;
  }

  static double[] mix(double[] ofSummary, double[] ofFrames, double[] eventShares) {
    double[] mixed = new double[eventShares.length];
    Arrays.setAll(mixed, c -> ofSummary[c] + eventShares[c] * (ofFrames[c] - ofSummary[c]));
    return mixed;
  }

  @Override
  public double[][] score(double[][] samples) {
    float[][] signal = new float[frontEnd.channels()][samples.length];
    for (int i = 0; i < samples.length; i++) {
      for (int c = 0; c < signal.length; c++) {
        signal[c][i] = (float) samples[i][c];
      }
    }
    double[][] frames = read(signal).frames();
    double[][] bySample = new double[samples.length][];
    Arrays.setAll(bySample, i -> frames[(int) ((long) i * frames.length / samples.length)]);
    return bySample;
  }

  double[] pack() {
    Packer out = new Packer().number(ofSummary.form().exclusive() ? 1 : 0);
    frontEnd.pack(out);
    ofSummary.pack(out);
    ofFrames.pack(out);
    return out.vector(eventShares).toArray();
  }

  static RocketModel unpack(Unpacker in, int channels, int findings) {
    boolean exclusive = in.integer(0, 1) == 1;
    FrameFeatures frontEnd = FrameFeatures.unpack(in, channels);
    int summary = Frames.summaryWidth(frontEnd.width(), frontEnd.energies());
    return new RocketModel(
        frontEnd,
        Linear.unpack(in, new FrameLogistic(summary, findings, exclusive)),
        Linear.unpack(in, new FrameLogistic(frontEnd.width(), findings, exclusive)),
        in.vector(findings));
  }
}
