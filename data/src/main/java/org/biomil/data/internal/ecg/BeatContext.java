package org.biomil.data.internal.ecg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.biomil.data.internal.crops.Crop;
import org.biomil.data.internal.crops.Cropped;

/**
 * Crops an ECG at its beats and shows each beside the typical beat of the ten seconds around it, so
 * that a network learns how a beat differs from the patient's own rather than what patients look
 * like. It uses no labels and learns nothing. Every lead becomes two channels, in units of the
 * typical beat's height: the beat, and its difference from the typical beat.
 *
 * @param rate samples per second
 * @param width samples per crop, three eighths of them before the peak
 * @param lead the channel in which beats are found; if it has none, the next that has
 */
public record BeatContext(double rate, int width, int lead) {
  /** The channels that each lead becomes. */
  public static final int VIEWS = 2;

  /** The measures of each beat. */
  public static final int MEASURES = BeatMeasures.COUNT;

  /** The lowest rate at which a QRS complex has a shape. */
  public static final double LEAST_RATE = 50;

  /** Checks the rate. */
  public BeatContext {
    BeatStrip.checkRate(rate);
  }

  /** The beats of {@code signal}, end to end. */
  public Cropped cut(float[][] signal) {
    List<BeatStrip> strips = BeatStrip.of(signal, lead, rate);
    if (!strips.isEmpty()) {
      return cut(signal, strips);
    }
    return new Cropped(
        new float[VIEWS * signal.length][width],
        width,
        List.of(crop(signal[0].length / 2)),
        new float[MEASURES][1],
        true);
  }

  /** Sets the measures of timing to those of a steady rhythm, so that shape alone must decide. */
  public static void hideTiming(Cropped beats) {
    for (int m = 0; m < BeatMeasures.TIMING; m++) {
      Arrays.fill(beats.measures()[m], 0);
    }
  }

  private Cropped cut(float[][] signal, List<BeatStrip> strips) {
    int count = strips.stream().mapToInt(strip -> strip.beats.length).sum();
    float[][] samples = new float[VIEWS * signal.length][count * width];
    float[][] measures = new float[MEASURES][count];
    List<Crop> crops = new ArrayList<>();
    for (BeatStrip strip : strips) {
      int from = crops.size();
      for (int c = 0; c < signal.length; c++) {
        AlignedBeats cut = new AlignedBeats(signal[c], strip, peak(), width, strip::weight);
        lay(cut, Arrays.copyOfRange(samples, VIEWS * c, VIEWS * (c + 1)), from);
        if (signal[c] == strip.lead) {
          BeatMeasures.write(signal[c], strip, cut, measures, from);
        }
      }
      for (int i = 0; i < strip.beats.length; i++) {
        crops.add(crop(Math.max(0, Math.min(signal[0].length - 1, strip.aligned(i)))));
      }
    }
    return new Cropped(samples, width, crops, measures, false);
  }

  private void lay(AlignedBeats beats, float[][] views, int first) {
    for (int i = 0; i < beats.cuts.length; i++) {
      for (int t = 0, at = (first + i) * width; t < width; t++, at++) {
        views[0][at] = compress(beats.cuts[i][t]);
        views[1][at] = compress(beats.cuts[i][t] - beats.typical[i][t]);
      }
    }
  }

  /** Keeps an artefact many times the height of a beat within the range of the training data. */
  private static float compress(float x) {
    return 3 * x / (1 + 0.6f * Math.abs(x));
  }

  private Crop crop(int beat) {
    return new Crop(beat - peak(), beat - peak() + width, beat);
  }

  private int peak() {
    return 3 * width / 8;
  }
}
