package org.biomil.networks.bioenet;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.internal.crops.Tiling;
import org.biomil.data.internal.dsp.MeanAndDeviation;
import org.biomil.data.internal.preprocessing.Normalization;
import org.biomil.data.internal.preprocessing.PreparedSignal;
import org.biomil.data.internal.preprocessing.Preprocessing;
import org.biomil.data.internal.preprocessing.SampleRates;
import org.biomil.data.internal.quality.SignalProfile;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.internal.Added;
import org.biomil.networks.internal.Setting;

/**
 * How a signal becomes the windows that the network reads.
 *
 * @param samples the length of a window; a shorter bag is one short window
 * @param scales one per channel
 * @param sizes the inputs that follow the channels
 */
record Windowing(
    Preprocessing preprocessing,
    int samples,
    List<ChannelScale> scales,
    @Added("[]") List<SizeInput> sizes) {
  private static final int MAX_SAMPLES = 1 << 20;

  /** The settings from which a windowing is fitted. */
  record Options(
      @Setting(
              value = "0",
              max = 1e6,
              doc = "the rate in Hz that the network reads; 0 for that of the training data")
          double rate,
      @Setting(name = "low-cut", value = "0", doc = "lower edge of the pass band in Hz; 0 for none")
          double bandLow,
      @Setting(
              name = "high-cut",
              value = "0",
              doc = "upper edge of the pass band in Hz; 0 for none")
          double bandHigh,
      @Setting(
              name = "crop-width",
              value = "0",
              max = MAX_SAMPLES,
              doc = "samples per window; 0 for most of a bag")
          int windowSamples,
      @Setting(value = "auto", doc = "what the network sees of a signal's size")
          ChannelScale.Kind scaling,
      @Setting(
              value = "false",
              doc = "automatic scaling: give a telling level or amplitude an input of its own")
          boolean sizeInputs) {}

  Windowing {
    if (samples < 1 || samples > MAX_SAMPLES) {
      throw new BadInputException(
          "expected 1 to " + MAX_SAMPLES + " samples in a window, found " + samples);
    }
    if (sizes.stream().anyMatch(size -> size.channel() < 0 || size.channel() >= scales.size())) {
      throw new BadInputException("a size is that of a channel which the model does not read");
    }
  }

  /** Chooses the rate, window and scales from the training bags and their labels' positions. */
  static Windowing fit(Options options, List<Bag> bags, double[] labels) {

    double rate = rateFor(options, bags);
    Preprocessing steps = Preprocessing.at(rate).withBand(options.bandLow(), options.bandHigh());
    int samples = options.windowSamples() > 0 ? options.windowSamples() : mostOfABag(bags, rate);
    int channels = bags.get(0).segment().recording().channels().size();
    MeanAndDeviation[][] sizes = new MeanAndDeviation[channels][bags.size()];
    Parallel.forEach(
        bags.size(),
        b -> {
          PreparedSignal signal = steps.open(bags.get(b).segment());
          int count = (int) Math.min(samples, signal.length());
          float[][] middle = signal.read((signal.length() - count) / 2, count);
          IntStream.range(0, channels)
              .forEach(c -> sizes[c][b] = MeanAndDeviation.absolute(middle[c]));
        });
    boolean apart = options.sizeInputs() && options.scaling() == ChannelScale.Kind.AUTO;
    ChannelScale.Kind kind = apart ? ChannelScale.Kind.WINDOW : options.scaling();
    return new Windowing(
        steps,
        samples,
        Arrays.stream(sizes).map(s -> ChannelScale.fit(kind, s, labels)).toList(),
        IntStream.range(0, apart ? channels : 0)
            .mapToObj(c -> SizeInput.fit(c, sizes[c], labels))
            .flatMap(List::stream)
            .toList());
  }

  /** The number of the network's inputs. */
  int inputs() {
    return scales.size() + sizes.size();
  }

  /** The usual size of a channel, if the network can see that. */
  SignalProfile.Norm norm(int channel) {
    ChannelScale own = scales.get(channel);
    if (own.normalization() != Normalization.MEAN_ABSOLUTE) {
      return SignalProfile.Norm.around(own.spread());
    }
    return sizes.stream()
        .filter(size -> size.channel() == channel && size.measure() == SizeInput.Measure.AMPLITUDE)
        .map(size -> SignalProfile.Norm.around(size.typical()))
        .findFirst()
        .orElse(SignalProfile.Norm.UNKNOWN);
  }

  /** The length of each window of a signal of {@code length} samples. */
  int width(long length) {
    return (int) Math.min(samples, length);
  }

  /** The windows that prediction reads of a signal of {@code length} samples. */
  Tiling windows(long length) {
    return Tiling.halfOverlapping(length, samples);
  }

  /** The network's inputs for a {@code [channel][sample]} window, which is overwritten. */
  float[][] scaled(float[][] window) {
    float[][] inputs = Arrays.copyOf(window, inputs());
    for (int s = 0; s < sizes.size(); s++) {
      inputs[window.length + s] = sizes.get(s).row(window);
    }
    for (int c = 0; c < window.length; c++) {
      scales.get(c).apply(window[c]);
    }
    return inputs;
  }

  /**
   * A window shorter than the bag can shift, so no two epochs see the same input. It lasts longer
   * than 4 s only if that is at most half of the median bag, and nine bags in ten fill it.
   */
  static int samplesFor(List<Bag> bags, double rate) {
    double[] lengths = lengths(bags, rate);
    double typical = lengths[lengths.length / 2];
    double brief = Math.min(0.75 * typical, 4 * rate);
    double fitting = Math.max(brief, Math.min(typical / 2, lengths[lengths.length / 10]));
    return bounded(fitting, rate);
  }

  /** The window that a length of 0 stands for, which is what older checkpoints hold. */
  private static int mostOfABag(List<Bag> bags, double rate) {
    return bounded(0.75 * lengths(bags, rate)[bags.size() / 2], rate);
  }

  private static int bounded(double samples, double rate) {
    double most = Math.max(2048, Math.min(8192, 4 * rate));
    return (int) Math.max(1, Math.round(Math.min(samples, most)));
  }

  private static double[] lengths(List<Bag> bags, double rate) {
    return bags.stream().mapToDouble(bag -> bag.segment().duration() * rate).sorted().toArray();
  }

  /** Resuming fits this again, so a tie must go to the higher rate as in older checkpoints. */
  static double rateFor(Options options, List<Bag> bags) {
    return options.rate() > 0 ? options.rate() : SampleRates.of(bags)[bags.size() / 2];
  }
}
