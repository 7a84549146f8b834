package org.biomil.networks.bioenet;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Channel;
import org.biomil.data.internal.Parallel;
import org.biomil.data.internal.preprocessing.PreparedSignal;
import org.biomil.data.internal.preprocessing.Preprocessing;
import org.biomil.networks.internal.Setting;

/**
 * How a signal becomes the windows that the network reads.
 *
 * @param samples the length of a window; a shorter bag is one short window
 * @param scales one per channel
 */
record Windowing(Preprocessing preprocessing, int samples, List<ChannelScale> scales) {
  private static final int MAX_SAMPLES = 1 << 20;

  /** The settings from which a windowing is fitted. */
  record Options(
      @Setting(
              value = "0",
              max = 1e6,
              doc = "the rate in Hz that the network reads; 0 for that of the training data")
          double rate,
      @Setting(value = "0", doc = "lower edge of the pass band in Hz; 0 for none") double bandLow,
      @Setting(value = "0", doc = "upper edge of the pass band in Hz; 0 for none") double bandHigh,
      @Setting(
              value = "0",
              max = MAX_SAMPLES,
              doc = "samples per window; 0 to choose from the length of the bags")
          int windowSamples,
      @Setting(value = "auto", doc = "what the network sees of a signal's size")
          ChannelScale.Kind scaling) {}

  Windowing {
    if (samples < 1 || samples > MAX_SAMPLES) {
      throw new BadInputException(
          "expected 1 to " + MAX_SAMPLES + " samples in a window, found " + samples);
    }
  }

  /** Chooses the rate, window and scales from the training bags and their labels' positions. */
  static Windowing fit(Options options, List<Bag> bags, double[] labels) {
    double rate =
        options.rate() > 0
            ? options.rate()
            : median(bags.stream().mapToDouble(Windowing::rateOf).toArray());
    Preprocessing steps = Preprocessing.at(rate).withBand(options.bandLow(), options.bandHigh());
    double typical =
        median(bags.stream().mapToDouble(bag -> bag.segment().duration() * rate).toArray());
    // A window shorter than the bag can shift, so no two epochs see the same input.
    double automatic = Math.min(0.75 * typical, Math.max(2048, Math.min(8192, 4 * rate)));
    int samples =
        options.windowSamples() > 0
            ? options.windowSamples()
            : (int) Math.max(1, Math.round(automatic));
    int channels = bags.get(0).segment().recording().channels().size();
    ChannelScale.Size[][] sizes = new ChannelScale.Size[channels][bags.size()];
    Parallel.forEach(
        bags.size(),
        b -> {
          PreparedSignal signal = steps.open(bags.get(b).segment());
          int count = (int) Math.min(samples, signal.length());
          float[][] middle = signal.read((signal.length() - count) / 2, count);
          IntStream.range(0, channels).forEach(c -> sizes[c][b] = ChannelScale.Size.of(middle[c]));
        });
    return new Windowing(
        steps,
        samples,
        Arrays.stream(sizes).map(s -> ChannelScale.fit(options.scaling(), s, labels)).toList());
  }

  /** The length of each window of a signal of {@code length} samples. */
  int width(long length) {
    return (int) Math.min(samples, length);
  }

  /**
   * The first samples of evenly spaced windows that cover the signal and overlap by half or more.
   */
  long[] starts(long length) {
    long room = length - width(length);
    long hops = (2 * room + samples - 1) / samples;
    return LongStream.rangeClosed(0, Math.min(hops, room))
        .map(w -> w * room / Math.max(1, Math.min(hops, room)))
        .toArray();
  }

  /** Scales a {@code [channel][sample]} window in place, and returns it. */
  float[][] scaled(float[][] window) {
    for (int c = 0; c < window.length; c++) {
      scales.get(c).apply(window[c]);
    }
    return window;
  }

  private static double rateOf(Bag bag) {
    return bag.segment().recording().channels().stream()
        .mapToDouble(Channel::rate)
        .max()
        .orElseThrow();
  }

  private static double median(double[] values) {
    Arrays.sort(values);
    return values[values.length / 2];
  }
}
