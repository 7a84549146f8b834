package org.biomil.data.internal.quality;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.quality.DeadStretch.Kind;

/**
 * What a model's training signals were like.
 *
 * @param seconds the usual length of a bag; 0 if unknown
 * @param channels one for each channel that the model reads; empty if unknown
 */
public record SignalProfile(double seconds, List<Norm> channels) {
  /** Nothing is known. */
  public static final SignalProfile UNKNOWN = new SignalProfile(0, List.of());

  /** How many times longer than in healthy training bags a channel may stand still. */
  private static final double PATIENCE = 3;

  private static final double OUTLYING = 0.02;

  /**
   * What is normal for one channel.
   *
   * @param quietest the amplitude that few training bags fall below; 0 if unknown
   * @param loudest the amplitude that few exceed; 0 if unknown
   * @param stillSeconds how long the channel may stand still and yet be healthy, as a thermometer
   *     or a coarse accelerometer does
   */
  public record Norm(double quietest, double loudest, double stillSeconds) {
    /** Nothing is known. */
    public static final Norm UNKNOWN = new Norm(0, 0, 0);

    /** The norm of a channel of which only a typical amplitude is known. */
    public static Norm around(double amplitude) {
      return new Norm(amplitude / 5, amplitude * 5, 0);
    }
  }

  /** Checks the length. */
  public SignalProfile {
    if (!(seconds >= 0 && Double.isFinite(seconds))) {
      throw new BadInputException("expected a bag length of 0 s or more, found " + seconds);
    }
    channels = List.copyOf(channels);
  }

  /** The profile of training bags that have the same channels. Dead ones do not sway it. */
  public static SignalProfile of(List<SignalQuality> bags) {
    return new SignalProfile(
        quantile(bags.stream().mapToDouble(bag -> bag.span().duration()).toArray(), 0.5),
        IntStream.range(0, bags.get(0).channels().size())
            .mapToObj(c -> norm(bags.stream().map(bag -> bag.channels().get(c)).toList()))
            .toList());
  }

  /** What is normal for the channel at {@code index}. */
  public Norm channel(int index) {
    return index < channels.size() ? channels.get(index) : Norm.UNKNOWN;
  }

  /** Standing still is normal if most bags do it, or if some come to rest gently. */
  private static Norm norm(List<ChannelScan.Result> scans) {
    List<ChannelScan.Result> live = scans.stream().filter(scan -> !scan.constant()).toList();
    double[] amplitudes =
        live.stream().mapToDouble(ChannelScan.Result::amplitude).filter(a -> a > 0).toArray();
    double usual = longest(live, d -> d.kind() == Kind.MISSING ? 0 : d.span().duration(), 0.5);
    double resting = longest(live, d -> d.kind() == Kind.RESTING ? d.span().duration() : 0, 0.95);
    return new Norm(
        quantile(amplitudes, OUTLYING),
        quantile(amplitudes, 1 - OUTLYING),
        PATIENCE * Math.max(usual, resting));
  }

  /** A quantile over bags of the longest dropout in each. */
  private static double longest(
      List<ChannelScan.Result> scans, ToDoubleFunction<DeadStretch> seconds, double share) {
    return quantile(
        scans.stream()
            .mapToDouble(scan -> scan.dropouts().stream().mapToDouble(seconds).max().orElse(0))
            .toArray(),
        share);
  }

  private static double quantile(double[] values, double share) {
    Arrays.sort(values);
    return values.length == 0 ? 0 : values[(int) Math.round(share * (values.length - 1))];
  }
}
