package org.biomil.networks.internal.heartbeat;

import com.fasterxml.jackson.annotation.JsonCreator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.biomil.data.Event;
import org.biomil.networks.internal.Stored;
import org.biomil.networks.internal.baseline.Unpacker;

/**
 * All that turns the detectors' confidences into beats; the saved state of a model of signals.
 *
 * @param views one for each detector
 * @param threshold for voting, a ratio; for a sequence, a share of a usual beat's evidence
 * @param neighbourhood for voting, ticks
 * @param refractory for voting, the ticks on each side of a beat that hold no other
 */
public record BeatRule(
    HeartbeatAnalysis analysis,
    List<FittedView> views,
    RhythmPrior expectation,
    HeartbeatSettings.Choice choice,
    double threshold,
    int neighbourhood,
    int refractory) {
  static final double USUAL_SHARE = 0.46;
  private static final int LONGEST = 100;

  public BeatRule {
    Objects.requireNonNull(analysis);
    Objects.requireNonNull(expectation);
    Objects.requireNonNull(choice);
    views = List.copyOf(views);
    Unpacker.require(views.size() == 1 || views.size() == 2, "one or two views");
    Unpacker.require(
        Math.min(neighbourhood, refractory) >= 0 && Math.max(neighbourhood, refractory) <= LONGEST,
        "a neighbourhood and a refractory time within 1 s");
  }

  /** The saved state's fields, which tell its release. */
  record Fields(Map<String, Object> byName) {
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static Fields of(Map<String, Object> byName) {
      return new Fields(byName);
    }
  }

  /** The state as release 1 saved it. */
  record Original(Settings sensing, List<Integer> delays, double threshold, int neighbourhood) {
    record Settings(
        double low,
        double high,
        int width,
        int bagSize,
        boolean flatten,
        boolean align,
        HeartbeatSettings.Choice choice) {}

    BeatRule rule() {
      BandView view = new BandView(sensing.low(), sensing.high(), false, sensing.width());
      return new BeatRule(
          new HeartbeatAnalysis(1, sensing.flatten(), sensing.align(), true, true),
          List.of(new FittedView(view, 1, delays, List.of())),
          new RhythmPrior(HeartbeatAnalysis.TICKS, 0),
          sensing.choice(),
          threshold,
          neighbourhood,
          0);
    }
  }

  /** The rule in a saved model of any format version. */
  public static BeatRule read(Stored stored) {
    return stored.state(Fields.class).byName().containsKey("views")
        ? stored.state(BeatRule.class)
        : stored.state(Original.class).rule();
  }

  /** The beats of an excerpt, given its confidences in each view. */
  List<Event> beats(List<Confidences> confidences) {
    return choice == HeartbeatSettings.Choice.VOTING
        ? ChannelVoting.beats(confidences.get(0), threshold, neighbourhood, refractory)
        : TrackedBeats.of(confidences, expectation, threshold).beats();
  }

  /** The beats and where to trust them. With a mask, voting leaves that to the best sequence. */
  TrackedBeats apply(List<Confidences> confidences) {
    if (choice == HeartbeatSettings.Choice.SEQUENCE) {
      return TrackedBeats.of(confidences, expectation, threshold);
    }
    return new TrackedBeats(
        beats(confidences),
        analysis.mask()
            ? TrackedBeats.of(confidences, expectation, USUAL_SHARE).trusted()
            : TrackedBeats.stillSpans(confidences));
  }
}
