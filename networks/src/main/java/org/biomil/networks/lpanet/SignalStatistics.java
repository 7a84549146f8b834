package org.biomil.networks.lpanet;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Channel;
import org.biomil.data.Segment;
import org.biomil.data.internal.dsp.MeanAndDeviation;
import org.biomil.data.internal.dsp.SignalMath;
import org.biomil.data.internal.preprocessing.Preprocessing;
import org.biomil.data.internal.preprocessing.SampleRates;
import org.biomil.data.internal.threads.Parallel;

/** What the training signals are like, from their headers and from a spread of them. */
record SignalStatistics(List<Bag> bags) {
  private static final int SAMPLED_BAGS = 128;
  private static final int SAMPLED_LENGTH = 1 << 14;

  /** The channels of the first bag; all have the same names. */
  List<Channel> channels() {
    return bags.get(0).segment().recording().channels();
  }

  /** The rate that was asked for, or else the median rate of the bags' fastest channels. */
  double rate(SignalSettings settings) {
    return SampleRates.choose(settings.rate(), bags);
  }

  /** The rate that nine in ten bags reach in their fastest channel. */
  double slowRate() {
    return SignalMath.quantile(SampleRates.of(bags), 0, bags.size(), 0.1);
  }

  /** The median length of the bags. */
  double usualSeconds() {
    return SignalMath.median(bags.stream().mapToDouble(SignalStatistics::seconds).toArray());
  }

  /** The samples of the longest bag, rounded up, which must not be too many to train on. */
  int longest(double rate) {
    Bag bag =
        bags.stream().max(Comparator.comparingDouble(SignalStatistics::seconds)).orElseThrow();
    long most = LpanetSpec.MAX_SAMPLES / channels().size();
    long samples = (long) Math.ceil(seconds(bag) * rate - 1e-6);
    if (samples > most) {
      throw new BadInputException(
          "bag "
              + bag.id()
              + ": expected at most "
              + most
              + " samples per channel to train on, found "
              + samples
              + "; cut it with 'biomil windows', or set a lower rate");
    }
    return (int) Math.max(1, samples);
  }

  /** At most {@code count} bags, evenly spread. The golden ratio keeps step with no pattern. */
  List<Bag> sample(int count) {
    return bags.size() <= count
        ? bags
        : IntStream.range(0, count)
            .mapToObj(k -> bags.get((int) (k * 0.6180339887 % 1 * bags.size())))
            .toList();
  }

  /** The bags whose levels {@link #levels} gives. */
  List<Bag> sample() {
    return sample(SAMPLED_BAGS);
  }

  /** {@code [channel][sampled bag]}, after {@code steps}. */
  MeanAndDeviation[][] levels(Preprocessing steps) {
    List<Bag> sample = sample();
    MeanAndDeviation[][] levels = new MeanAndDeviation[channels().size()][sample.size()];
    Parallel.forEach(
        sample.size(),
        b -> {
          float[][] signal = steps.apply(middle(sample.get(b), SAMPLED_LENGTH / steps.rate()));
          for (int c = 0; c < signal.length; c++) {
            levels[c][b] = MeanAndDeviation.of(signal[c]);
          }
        });
    return levels;
  }

  /** At most {@code seconds} from the middle of {@code bag}. */
  static Segment middle(Bag bag, double seconds) {
    Segment segment = bag.segment();
    double start = segment.start() + (seconds(bag) - seconds) / 2;
    return seconds(bag) <= seconds
        ? segment
        : new Segment(segment.recording(), start, start + seconds);
  }

  private static double seconds(Bag bag) {
    Segment segment = bag.segment();
    return Math.min(segment.end(), segment.recording().duration()) - segment.start();
  }
}
