package org.biomil.data.internal.emg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Channel;
import org.biomil.data.MotorUnitTrain;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.data.internal.dsp.SignalMath;
import org.biomil.data.internal.signals.ChannelView;
import org.biomil.data.internal.signals.Units;

/**
 * The needle's signal in a stretch of a recording.
 *
 * @param microvolts NaN where it is missing or flat
 * @param start the time of the first sample, in seconds
 * @param doubts what the user should know about it
 */
public record NeedleChannel(double[] microvolts, double rate, double start, List<String> doubts) {
  private static final int LOWEST_RATE = 2000;
  private static final int HIGHEST_RATE = 200_000;
  private static final int LONGEST_SECONDS = 240;
  private static final double SHORTEST_SECONDS = 1;
  private static final double FLAT_SECONDS = 0.05;

  /** Usual potentials measure from this many microvolts to a thousand times as many. */
  private static final double SMALLEST_USUAL = 15;

  /** A signal that stays this long, in all, at one of its two extremes was clipped. */
  private static final double CLIPPED_SECONDS = 0.005;

  /**
   * Reads the channel called {@code name}, taking it to be in {@code unit} if it states no voltage.
   * Either may be empty.
   *
   * @throws BadInputException if it cannot hold motor unit potentials
   */
  public static NeedleChannel read(Segment segment, String name, String unit) {
    Recording recording = segment.recording();
    int index = name.isEmpty() ? needle(recording) : ChannelView.indexOf(recording, name);
    Channel channel = recording.channels().get(index);
    double rate = channel.rate();
    if (Math.round(rate) < LOWEST_RATE || rate > HIGHEST_RATE) {
      throw new BadInputException(
          "expected needle EMG at %s to %s Hz, found %s Hz"
              .formatted(LOWEST_RATE, HIGHEST_RATE, Math.round(rate)));
    }
    List<String> doubts = new ArrayList<>();
    long from = Math.min(channel.samples(), Math.round(segment.start() * rate));
    long count = Math.min(channel.samples(), Math.round(segment.end() * rate)) - from;
    if (count > LONGEST_SECONDS * rate + 1) {
      count = Math.round(LONGEST_SECONDS * rate);
      doubts.add(
          "only the first %s s were used; list other stretches with 'start' and 'end'"
              .formatted(LONGEST_SECONDS));
    }
    double[] x = recording.read(index, from, (int) count);
    double live = markDead(x, (int) (FLAT_SECONDS * rate)) / rate;
    if (live < SHORTEST_SECONDS) {
      throw new BadInputException(
          "expected at least 1 s of signal that is neither flat nor missing, found %s s"
              .formatted(Math.floor(100 * live) / 100));
    }
    if (isClipped(x, rate)) {
      doubts.add("the signal is clipped, so its largest amplitudes may be too low");
    }
    double factor = toMicrovolts(channel, unit, swing(x, rate), doubts);
    Arrays.setAll(x, i -> factor * x[i]);
    return new NeedleChannel(x, rate, from / rate, doubts);
  }

  /** The doubts, after the reason why there are no {@code trains} if that is so. */
  public List<String> remarks(List<MotorUnitTrain> trains) {
    List<String> remarks = new ArrayList<>(doubts);
    if (trains.isEmpty()) {
      remarks.add(
          0,
          "no potential of %s uV or more recurs at least %s times in a motor unit's rhythm"
              .formatted(Templates.LEAST_AMPLITUDE, FiringPattern.FEWEST));
    }
    return remarks;
  }

  /** The only channel, or else the only one that its name or its rate marks out. */
  private static int needle(Recording recording) {
    List<Channel> all = recording.channels();
    int[] fast =
        IntStream.range(0, all.size())
            .filter(c -> Math.round(all.get(c).rate()) >= LOWEST_RATE)
            .toArray();
    for (String pattern : List.of(".*", ".*(needle|iemg|intramusc).*", ".*emg.*")) {
      int[] named =
          Arrays.stream(fast)
              .filter(c -> all.get(c).name().toLowerCase(Locale.ROOT).matches(pattern))
              .toArray();
      if (named.length == 1) {
        return named[0];
      }
    }
    if (fast.length == 0 && !all.isEmpty()) {
      return 0;
    }
    throw new BadInputException(
        "has the channels %s; name the needle's with --channels"
            .formatted(all.stream().map(Channel::name).limit(10).toList()));
  }

  /** Turns flat stretches and infinite values into NaN, and counts the samples that remain. */
  private static int markDead(double[] x, int shortest) {
    int live = 0;
    for (int start = 0, end = 1; start < x.length; start = end++) {
      while (end < x.length && x[end] == x[start]) {
        end++;
      }
      if (end - start >= shortest || !Float.isFinite((float) x[start])) {
        Arrays.fill(x, start, end, Double.NaN);
      } else {
        live += end - start;
      }
    }
    return live;
  }

  private static boolean isClipped(double[] x, double rate) {
    DoubleSummaryStatistics all = Arrays.stream(x).filter(Double::isFinite).summaryStatistics();
    int held = 0;
    for (int i = 1; i < x.length; i++) {
      held += x[i] == x[i - 1] && (x[i] == all.getMax() || x[i] == all.getMin()) ? 1 : 0;
    }
    return held > CLIPPED_SECONDS * rate;
  }

  /** The size of the larger potentials: a high quantile of the range in every 20 ms. */
  private static double swing(double[] x, double rate) {
    int block = (int) (rate / 50);
    double[] ranges =
        IntStream.range(0, x.length / block)
            .mapToDouble(b -> SpikeEpochs.range(x, b * block, (b + 1) * block))
            .filter(Double::isFinite)
            .toArray();
    return SignalMath.quantile(ranges, 0, ranges.length, 0.97);
  }

  private static double toMicrovolts(
      Channel channel, String given, double swing, List<String> doubts) {
    OptionalDouble stated = Units.factor(channel.unit(), "uV");
    String unit = stated.isPresent() ? channel.unit() : given;
    if (unit.isEmpty()) {
      unit = swing >= SMALLEST_USUAL ? "uV" : swing >= SMALLEST_USUAL / 1000 ? "mV" : "V";
      doubts.add(
          "no voltage unit is stated, so %s is guessed from the signal's size; set --voltage-unit"
              .formatted(unit));
    }
    double factor = Units.factor(unit, "uV").orElseThrow();
    if (factor * swing > 3000 * SMALLEST_USUAL || factor * swing < 1) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "potentials of %.3g %s are not those of a muscle; check the file's unit and gain",
              swing,
              unit));
    }
    return factor;
  }
}
