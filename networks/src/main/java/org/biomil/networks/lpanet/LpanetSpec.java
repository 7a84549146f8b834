package org.biomil.networks.lpanet;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.internal.crops.Cropped;
import org.biomil.data.internal.crops.Padding;
import org.biomil.data.internal.dsp.MeanAndDeviation;
import org.biomil.data.internal.preprocessing.Normalization;
import org.biomil.data.internal.preprocessing.Preprocessing;
import org.biomil.data.internal.quality.SignalProfile;
import org.biomil.data.internal.quality.SignalProfile.Norm;
import org.biomil.data.internal.signals.Units;
import org.biomil.networks.internal.Added;
import org.biomil.networks.internal.head.HeadSettings;

/**
 * All of a network but its graphs; the state in the model file. A signal is resampled, filtered and
 * normalised ({@code steps}), standardised ({@code levels}), replicated, offset, augmented if it is
 * for training, padded with noise, and cropped. Lengths are in samples at the rate of {@code
 * steps}.
 *
 * @param levels per channel, what is subtracted and what the rest is divided by
 * @param window the length of the longest training signal; longer ones are scored in such windows
 * @param replication how much of a signal's start is repeated at its end
 * @param padded the length up to which noise is appended
 * @param offset the most that is skipped at the start
 */
record LpanetSpec(
    Preprocessing steps,
    List<MeanAndDeviation> levels,
    int window,
    int replication,
    int padded,
    int offset,
    int testOffsets,
    CropGeometry cutter,
    HeadSettings head,
    AugmentationSettings augmentation,
    double timingDropout,
    @Added("{\"kind\": \"plain\"}") FrontEnd frontEnd) {

  /** The most samples, over all channels, of one training bag. */
  static final int MAX_SAMPLES = 1 << 23;

  private static final int MAX_OFFSETS = 64;

  /** The usual standard deviation of an ECG lead. */
  private static final double ECG_MILLIVOLTS = 0.2;

  LpanetSpec {
    levels = List.copyOf(levels);
    checkSize("a window", window);
    if (frontEnd instanceof BandFrontEnd bands) {
      bands.check(levels.size(), cutter.stride());
    }
    for (long size : new long[] {replication + 1L, padded + 1L, offset + 1L, cutter.width()}) {
      checkSize("a padding, offset or crop", size * levels.size());
    }
    if (testOffsets < 1 || testOffsets > MAX_OFFSETS) {
      throw new BadInputException(
          "expected 1 to " + MAX_OFFSETS + " test offsets, found " + testOffsets);
    }
    if (cutter.kind() == CropSettings.Kind.COUNT) {
      checkSize("the crops of a bag", (long) cutter.count() * cutter.width() * levels.size());
    } else if (cutter.kind() == CropSettings.Kind.SLIDING) {
      long crops =
          Math.max(0, Math.max(padded, window + replication) - cutter.width()) / cutter.stride()
              + 1L;
      checkSize("the crops of a bag", crops * cutter.width() * levels.size() / 4 + 1);
    }
  }

  static void checkSize(String what, long samples) {
    if (samples < 1 || samples > MAX_SAMPLES) {
      throw new BadInputException(
          "expected " + what + " of 1 to " + MAX_SAMPLES + " samples, found " + samples);
    }
  }

  double rate() {
    return steps.rate();
  }

  /** The training signals, as far as the window and the levels tell. */
  SignalProfile profile(List<String> units) {
    return new SignalProfile(
        window / rate(),
        IntStream.range(0, levels.size()).mapToObj(c -> norm(c, units.get(c))).toList());
  }

  private Norm norm(int channel, String unit) {
    boolean physical =
        steps.normalization() == Normalization.NONE
            || steps.normalization() == Normalization.CENTER;
    if (physical && !levels.get(channel).equals(new MeanAndDeviation(0, 1))) {
      return Norm.around(levels.get(channel).deviation());
    }
    return cutter.kind() == CropSettings.Kind.BEATS
        ? Norm.around(ECG_MILLIVOLTS * Units.factor("mV", unit).orElse(0))
        : Norm.UNKNOWN;
  }

  /** Resampling and filtering alone, which may run over many windows at once. */
  Preprocessing filtering() {
    return steps.withNormalization(Normalization.NONE);
  }

  /** Normalises and standardises one filtered window, in place. */
  float[][] scale(float[][] signal) {
    for (int c = 0; c < signal.length; c++) {
      steps.normalization().apply(signal[c]);
      double mean = levels.get(c).mean();
      double gain = 1 / levels.get(c).deviation();
      for (int i = 0; i < signal[c].length; i++) {
        signal[c][i] = (float) ((signal[c][i] - mean) * gain);
      }
    }
    return signal;
  }

  /** All of a training bag, filtered and scaled. */
  float[][] prepare(Bag bag) {
    return scale(filtering().apply(bag.segment()));
  }

  /** A copy with another front end. */
  LpanetSpec with(FrontEnd other) {
    return new LpanetSpec(
        steps,
        levels,
        window,
        replication,
        padded,
        offset,
        testOffsets,
        cutter,
        head,
        augmentation,
        timingDropout,
        other);
  }

  /** A scaled window as it is predicted from at test offset {@code index}; the first is 0. */
  Cropped forPrediction(float[][] signal, int index) {
    int skipped =
        index == 0 ? 0 : (int) ((long) mostSkipped(signal[0].length) * index / (testOffsets - 1));
    return frontEnd.finish(this, extract(signal, skipped));
  }

  /** What the front end extracts from a scaled signal without its first {@code skipped} samples. */
  Cropped extract(float[][] signal, int skipped) {
    return frontEnd.extract(this, Padding.skip(Padding.replicate(signal, replication), skipped));
  }

  /** What was extracted from {@code length} samples, with random changes. It may be overwritten. */
  Cropped forTraining(Cropped extracted, int length, SplittableRandom random) {
    return frontEnd.augment(this, extracted, random.nextInt(mostSkipped(length) + 1), random);
  }

  /** {@code signal} followed by the noise that prediction pads it with. */
  float[][] pad(float[][] signal) {
    return Padding.withNoise(signal, padded, new SplittableRandom(0));
  }

  private int mostSkipped(int length) {
    return Math.min(offset, length / 2);
  }
}
