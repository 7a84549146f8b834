package org.biomil.data.internal.quality;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.biomil.data.Bag;
import org.biomil.data.Segment;
import org.biomil.data.Span;
import org.biomil.data.internal.labels.Spans;
import org.biomil.data.internal.quality.DeadStretch.Kind;
import org.biomil.data.internal.threads.Parallel;

/**
 * Which parts of a segment a model can read. Time is unusable where every channel is missing, flat
 * or pinned at the end of its range, and so are scraps of signal between such stretches. A dead
 * channel among live ones leaves the time usable.
 */
public final class SignalQuality {
  /** The share of a bag, or of a training bag if that is shorter, that an answer needs. */
  private static final double LEAST_SHARE = 0.5;

  /** A piece between dropouts is a scrap below this share of a bag, and below so many blocks. */
  private static final double SCRAP_SHARE = 0.2;

  private static final double SCRAP_BLOCKS = 10;

  /** The blocks on each side of a flat stretch that go with it: the swing to the rail and back. */
  private static final double FLAT_MARGIN = 0.2;

  /** Two values closer than this share of their size are steps of a sensor, not its rails. */
  private static final double LARGEST_STEP = 0.1;

  private final Span span;
  private final List<ChannelScan.Result> channels;

  private SignalQuality(Span span, List<ChannelScan.Result> channels) {
    this.span = span;
    this.channels = channels;
  }

  /** Reads {@code segment} once, a piece at a time. */
  public static SignalQuality of(Segment segment) {
    return new SignalQuality(
        Spans.of(segment),
        IntStream.range(0, segment.recording().channels().size())
            .mapToObj(c -> ChannelScan.of(segment, c))
            .toList());
  }

  /** The quality of each of {@code bags}, which hold signals. */
  public static List<SignalQuality> of(List<Bag> bags) {
    SignalQuality[] all = new SignalQuality[bags.size()];
    Parallel.forEach(all.length, b -> all[b] = of(bags.get(b).segment()));
    return Arrays.asList(all);
  }

  /** The time that was scanned. */
  public Span span() {
    return span;
  }

  List<ChannelScan.Result> channels() {
    return channels;
  }

  /** The usual standard deviation of a second of the channel where it is healthy; else 0. */
  public double amplitude(int channel) {
    return channels.get(channel).amplitude();
  }

  /** The stretches that a model of such training signals can read, in order. */
  public List<Span> usable(SignalProfile training) {
    return usable(training, any -> true);
  }

  /** Likewise, heeding only some dropouts. */
  public List<Span> usable(SignalProfile training, Predicate<DeadStretch> heeded) {
    List<Span> dead = List.of(span);
    for (int c = 0; c < channels.size(); c++) {
      dead = Spans.intersection(dead, dead(c, training, heeded));
    }
    if (dead.isEmpty()) {
      return List.of(span);
    }
    double block = channels.stream().mapToDouble(ChannelScan.Result::block).min().orElseThrow();
    double scrap = Math.min(SCRAP_SHARE * bagSeconds(training), SCRAP_BLOCKS * block);
    return Spans.without(span, dead).stream().filter(piece -> piece.duration() >= scrap).toList();
  }

  /** Whether so many usable seconds of this segment are enough for an answer. */
  public boolean suffices(double seconds, SignalProfile training) {
    // A bag with half its signal must stay usable after the margins around dropouts are
    // taken off.
    return seconds > 0 && seconds >= 0.9 * LEAST_SHARE * bagSeconds(training);
  }

  /** The time in which one channel shows nothing. */
  public List<Span> dead(int channel, SignalProfile training) {
    return dead(channel, training, any -> true);
  }

  private List<Span> dead(int channel, SignalProfile training, Predicate<DeadStretch> heeded) {
    ChannelScan.Result scan = channels.get(channel);
    if (scan.constant()) {
      return heeded.test(new DeadStretch(span, Kind.FLAT)) ? List.of(span) : List.of();
    }
    SignalProfile.Norm norm = training.channel(channel);
    List<Span> dead = new ArrayList<>();
    for (DeadStretch dropout : scan.dropouts()) {
      Span own = dropout.span();
      if (heeded.test(dropout) && !isNormal(dropout, scan, norm)) {
        double margin = scan.block() * marginBlocks(dropout.kind());
        dead.add(new Span(own.start() - margin, own.end() + margin));
      }
    }
    return Spans.intersection(List.of(span), Spans.union(dead));
  }

  private static boolean isNormal(
      DeadStretch dropout, ChannelScan.Result scan, SignalProfile.Norm norm) {
    if (dropout.kind() == Kind.MISSING) {
      return false;
    }
    boolean oneStep =
        norm.loudest() > 0
            ? scan.range() >= norm.quietest() && scan.range() <= norm.loudest()
            : scan.range() < LARGEST_STEP * scan.level();
    return dropout.span().duration() <= norm.stillSeconds()
        || (dropout.kind() == Kind.TWO_VALUED && oneStep);
  }

  /** A dropout that is known only to the block may reach into the next. */
  private static double marginBlocks(Kind kind) {
    return switch (kind) {
      case MISSING -> 0;
      case FLAT, RESTING -> FLAT_MARGIN;
      case PINNED, TWO_VALUED, PATCHY -> 1;
    };
  }

  private double bagSeconds(SignalProfile training) {
    return training.seconds() > 0 ? Math.min(training.seconds(), span.duration()) : span.duration();
  }
}
