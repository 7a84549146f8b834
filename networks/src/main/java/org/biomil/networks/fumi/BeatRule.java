package org.biomil.networks.fumi;

import java.util.List;
import java.util.Objects;
import org.biomil.data.BadInputException;
import org.biomil.data.Event;

/**
 * All that turns a detector's confidences into beats; the saved state of a model of signals.
 *
 * @param delays the samples by which each channel's J wave follows that of the clearest channel
 * @param threshold for voting, a ratio; for a sequence, a share of a usual beat's evidence
 * @param neighbourhood for voting, samples
 */
record BeatRule(Sensing sensing, List<Integer> delays, double threshold, int neighbourhood) {
  static final double USUAL_SHARE = 0.46;
  private static final int LONGEST = 100;

  BeatRule {
    Objects.requireNonNull(sensing.choice());
    delays = List.copyOf(delays);
    if (delays.stream().anyMatch(delay -> delay < -LONGEST || delay > LONGEST)
        || neighbourhood < 0
        || neighbourhood > LONGEST) {
      throw new BadInputException("damaged model: expected delays and a neighbourhood within 1 s");
    }
  }

  /** The beats of an excerpt. */
  List<Event> beats(Confidences confidences) {
    return sensing.choice() == Sensing.Choice.VOTING
        ? Voting.beats(confidences, threshold, neighbourhood)
        : apply(confidences).beats();
  }

  /** The beats and where to trust them, which voting leaves to the sequence's judgement. */
  Rhythm apply(Confidences confidences) {
    return sensing.choice() == Sensing.Choice.VOTING
        ? new Rhythm(beats(confidences), Rhythm.of(confidences, USUAL_SHARE).trusted())
        : Rhythm.of(confidences, threshold);
  }
}
