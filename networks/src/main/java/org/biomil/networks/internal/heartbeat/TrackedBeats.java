package org.biomil.networks.internal.heartbeat;

import java.util.ArrayList;
import java.util.List;
import org.biomil.data.Event;
import org.biomil.data.Span;
import org.biomil.data.internal.dsp.SignalMath;

/**
 * The beats of an excerpt, and the stretches in which they can be trusted.
 *
 * @param beats in time order
 * @param trusted in time order
 */
record TrackedBeats(List<Event> beats, List<Span> trusted) {
  static final String LABEL = "beat";

  /** Ticks trusted beside a beat whose neighbour is not. */
  private static final int MARGIN = 10;

  /**
   * Finds the rhythm from the confidences of each view; {@code threshold} is the share of a usual
   * beat's evidence that earns nothing.
   */
  static TrackedBeats of(List<Confidences> views, RhythmPrior expectation, double threshold) {
    Excerpt excerpt = views.get(0).excerpt();
    TrackedBeats rhythm = new TrackedBeats(new ArrayList<>(), new ArrayList<>());
    BeatTracker tracker =
        excerpt.analysis().original()
            ? new OriginalTracker(views.get(0), threshold)
            : new ViewTracker(views, expectation, threshold);
    for (Span span : stillSpans(views)) {
      if (span.end() + EvidenceCurves.BLOCK_SECONDS > excerpt.core().start()) {
        int from = excerpt.sample(span.start());
        int length = excerpt.sample(span.end()) - from;
        rhythm.add(excerpt, from, length, tracker.track(from, length));
      }
    }
    return rhythm;
  }

  /** The stretches that are still in any view. */
  static List<Span> stillSpans(List<Confidences> views) {
    Excerpt excerpt = views.get(0).excerpt();
    boolean[] first = excerpt.stillness().still();
    boolean[] last = views.get(views.size() - 1).excerpt().stillness().still();
    List<Span> spans = new ArrayList<>();
    int from = 0;
    for (int i = 0; i <= first.length; i++) {
      if (i == first.length || !(first[i] || last[i])) {
        if (i > from) {
          spans.add(new Span(excerpt.time(from), excerpt.time(i)));
        }
        from = i + 1;
      }
    }
    return spans;
  }

  private void add(Excerpt excerpt, int from, int length, BeatTracker.Track track) {
    int[] at = track.beats();
    for (int b = 0; b < track.good().length; b++) {
      if (track.good()[b]) {
        double time = excerpt.time(from + at[b] + SignalMath.vertex(track.evidence(), at[b]));
        beats.add(new Event(time, LABEL, Math.max(0, track.match()[at[b]])));
        trust(excerpt, from, length, at, track.good(), b);
      }
    }
  }

  /** Trusts the time on each side of beat b, as far as its neighbour if that is good and near. */
  private void trust(Excerpt excerpt, int from, int length, int[] at, boolean[] good, int b) {
    int longest = excerpt.samples(IntervalCost.LONGEST);
    int margin = excerpt.samples(MARGIN);
    int before = b == 0 ? 0 : at[b - 1];
    int after = b == at.length - 1 ? length : at[b + 1];
    // Over a usual interval from a disturbance, a beat was probably lost. Release 1 trusts that.
    boolean wary = excerpt.analysis().mask() && !excerpt.analysis().original();
    double usual = wary ? SignalMath.median(EvidenceCurves.intervals(at)) : longest;
    boolean calmBefore = b > 0 ? good[b - 1] : from == 0 || at[b] <= usual;
    boolean calmAfter =
        b < at.length - 1
            ? good[b + 1]
            : from + length == excerpt.length() || length - at[b] <= usual;
    boolean joined = at[b] - before <= longest && calmBefore;
    boolean joins = after - at[b] <= longest && calmAfter;
    double start =
        joined && b > 0
            ? trusted.remove(trusted.size() - 1).start()
            : excerpt.time(from + (joined ? before : at[b] - margin));
    trusted.add(new Span(start, excerpt.time(from + (joins ? after : at[b] + margin))));
  }
}
