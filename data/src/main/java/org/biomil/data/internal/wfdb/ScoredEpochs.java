package org.biomil.data.internal.wfdb;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.biomil.data.Annotation;

/** Recognises files that score each epoch with one mark at its start, as sleep studies do. */
final class ScoredEpochs {
  private static final double SHORTEST_SECONDS = 4;

  /** Beat symbols are taken for something else only where no heart could beat so slowly. */
  private static final double SHORTEST_WITH_BEATS = 20;

  /** WFDB's tools move a mark from sample 0 to sample 1. */
  private static final double TOLERANCE_TICKS = 1.5;

  private ScoredEpochs() {}

  /**
   * The length of an epoch, if all {@code marks} lie at multiples of a whole number of seconds,
   * mostly next to each other, and so cover at least half of the recording.
   */
  static OptionalDouble length(List<Annotation> marks, boolean beats, double rate, double end) {
    double[] gaps =
        IntStream.range(1, marks.size())
            .mapToDouble(i -> Math.rint(marks.get(i).time() - marks.get(i - 1).time()))
            .filter(gap -> gap > 0)
            .sorted()
            .toArray();
    if (gaps.length == 0) {
      return OptionalDouble.empty();
    }
    double length = gaps[0];
    boolean adjacent = gaps[gaps.length / 2] == length;
    double covered = (gaps.length + 1) * length;
    boolean enough = gaps.length > 1 ? 2 * covered >= end : Math.abs(covered - end) < 1;
    boolean aligned =
        marks.stream()
            .allMatch(m -> Math.abs(m.time() - start(m, length)) * rate <= TOLERANCE_TICKS);
    return length >= (beats ? SHORTEST_WITH_BEATS : SHORTEST_SECONDS)
            && adjacent
            && enough
            && aligned
        ? OptionalDouble.of(length)
        : OptionalDouble.empty();
  }

  /** The start of the epoch that {@code mark} scores. */
  static double start(Annotation mark, double length) {
    return Math.rint(mark.time() / length) * length;
  }
}
