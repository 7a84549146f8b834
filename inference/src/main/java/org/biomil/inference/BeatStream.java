package org.biomil.inference;

import java.util.ArrayList;
import java.util.List;
import org.biomil.data.BadInputException;
import org.biomil.data.Event;
import org.biomil.data.Span;
import org.biomil.data.internal.beats.HeartRates;
import org.biomil.inference.internal.FittedModel;
import org.biomil.inference.internal.LiveRecording;
import org.biomil.networks.internal.BeatNetwork;

/**
 * Beats from a signal that arrives in chunks of any size. They are exactly those that {@link
 * Model#predict} finds in the whole signal, at most {@link #delay()} seconds late, and memory does
 * not grow with time. One thread uses a stream at a time; a model serves any number of streams.
 *
 * <pre>{@code
 * BeatStream stream = BeatStream.of(model, 100);
 * while (sensor.isOn()) {
 *   stream.push(sensor.read()).beats().forEach(System.out::println);
 * }
 * stream.finish().beats().forEach(System.out::println);
 * }</pre>
 */
public final class BeatStream {
  private final BeatNetwork.Follower follower;
  private final LiveRecording signal;
  private final List<Event> recentBeats = new ArrayList<>();
  private final List<Span> recentUnusable = new ArrayList<>();
  private boolean finished;

  /**
   * What has become certain since the previous update. Times are seconds from the first sample.
   *
   * @param beats in time order
   * @param unusable movement, an empty bed or dead channels; a long stretch arrives in pieces
   */
  public record Update(List<Event> beats, List<Span> unusable) {}

  private BeatStream(BeatNetwork.Follower follower, LiveRecording signal) {
    this.follower = follower;
    this.signal = signal;
  }

  /**
   * Starts a stream of {@code rate} samples per second.
   *
   * @throws BadInputException if the model was not trained on reference beats
   */
  public static BeatStream of(Model model, double rate) {
    BeatNetwork.Follower follower =
        FittedModel.of(model)
            .withNetwork(
                network -> {
                  if (network instanceof BeatNetwork beats) {
                    return beats.follow();
                  }
                  throw new BadInputException(
                      "expected a model of heartbeats, such as dl-fumi trained on a signal, found "
                          + model.name());
                });
    return new BeatStream(follower, new LiveRecording(model.channels(), rate));
  }

  /**
   * Takes the next samples, which are copied. NaN marks a lost sample.
   *
   * @param samples one array for each of {@link Model#channels()}, all of one length
   * @return the beats and unusable stretches that these samples have settled, often none
   */
  public Update push(double[]... samples) {
    requireOpen();
    signal.append(samples, follower.needs());
    return advance();
  }

  /** Ends the stream and returns what its last seconds hold. */
  public Update finish() {
    requireOpen();
    finished = true;
    return advance();
  }

  /** The most seconds of signal that follow a beat before it is reported. */
  public double delay() {
    return follower.delay();
  }

  /**
   * The mean beat-to-beat rate, in beats per minute, over the minute up to the latest beat; NaN
   * before the second beat and while the signal is unusable.
   */
  public double heartRate() {
    double[] times = recentBeats.stream().mapToDouble(Event::time).toArray();
    if (times.length == 0) {
      return Double.NaN;
    }
    double now = times[times.length - 1];
    return recentUnusable.stream().anyMatch(span -> span.end() > now)
        ? Double.NaN
        : new HeartRates(times, recentUnusable).mean(now - HeartRates.MINUTE, now);
  }

  private Update advance() {
    BeatNetwork.Findings found = follower.advance(signal, finished);
    if (!found.beats().isEmpty() || !found.unusable().isEmpty()) {
      recentBeats.addAll(found.beats());
      recentUnusable.addAll(found.unusable());
      double forgotten = follower.needs() - 2 * HeartRates.MINUTE;
      recentBeats.removeIf(beat -> beat.time() < forgotten);
      recentUnusable.removeIf(span -> span.end() < forgotten);
    }
    return new Update(List.copyOf(found.beats()), List.copyOf(found.unusable()));
  }

  private void requireOpen() {
    if (finished) {
      throw new IllegalStateException("the stream is finished");
    }
  }
}
