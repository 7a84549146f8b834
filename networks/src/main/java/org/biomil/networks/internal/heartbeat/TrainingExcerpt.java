package org.biomil.networks.internal.heartbeat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.internal.beats.ReferenceChannel;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.threads.Parallel;

/**
 * An excerpt to learn from.
 *
 * @param reference the samples of the reference beats, ascending, outside the core too
 */
public record TrainingExcerpt(Excerpt excerpt, int[] reference) {
  private static final double MOST_SECONDS = 1800;
  private static final int FEWEST_BEATS = 10;

  /** The lessons of each subject, or of each recording without one; spread evenly if too many. */
  public static List<List<TrainingExcerpt>> bySubject(
      List<Bag> bags, HeartbeatAnalysis analysis, BandView view) {
    long total = bags.stream().mapToLong(bag -> Excerpt.count(bag.segment())).sum();
    int every = (int) Math.ceil(total * Excerpt.CORE_SECONDS / MOST_SECONDS);
    if (every > 1) {
      Warnings.warn("learning from at most 30 minutes, spread evenly over the training data");
    }
    Map<String, List<TrainingExcerpt>> subjects = new LinkedHashMap<>();
    long seen = 0;
    long beats = 0;
    for (Bag bag : bags) {
      double[] times = ReferenceChannel.times(bag);
      int first = Math.floorMod(-seen, Math.max(1, every));
      int count = Excerpt.count(bag.segment());
      TrainingExcerpt[] lessons =
          new TrainingExcerpt[Math.max(0, (count - first + every - 1) / Math.max(1, every))];
      Parallel.forEach(
          lessons.length,
          i ->
              lessons[i] = of(Excerpt.of(bag.segment(), first + i * every, analysis, view), times));
      String subject = bag.subject().orElse(bag.segment().recording().name());
      subjects.computeIfAbsent(subject, key -> new ArrayList<>()).addAll(List.of(lessons));
      seen += count;
      beats += Arrays.stream(lessons).mapToInt(lesson -> lesson.taught().length).sum();
    }
    if (beats < FEWEST_BEATS) {
      throw new BadInputException(
          bags.get(0).segment().recording().name()
              + ": expected at least "
              + FEWEST_BEATS
              + " reference beats where the signal is still and alive, found "
              + beats
              + "; reference times are seconds from the start of the recording");
    }
    return subjects.values().stream().filter(lessons -> !lessons.isEmpty()).toList();
  }

  static TrainingExcerpt of(Excerpt excerpt, double[] times) {
    return new TrainingExcerpt(
        excerpt,
        Arrays.stream(times)
            .mapToInt(excerpt::sample)
            .filter(i -> i >= 0 && i < excerpt.length())
            .toArray());
  }

  /** Whether {@code sample} lies in the core and in stillness. */
  public boolean counts(int sample) {
    return sample >= 0
        && sample < excerpt.length()
        && excerpt.core().contains(excerpt.time(sample))
        && excerpt.stillness().still()[sample];
  }

  /** The reference beats that {@link #counts}. */
  public int[] taught() {
    return Arrays.stream(reference).filter(this::counts).toArray();
  }
}
