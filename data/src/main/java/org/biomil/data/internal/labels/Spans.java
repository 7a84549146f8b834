package org.biomil.data.internal.labels;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import org.biomil.data.BadInputException;
import org.biomil.data.Segment;
import org.biomil.data.Span;

/** Sets of time, each a list of spans that are in order and apart. */
public final class Spans {
  /** Spans closer than this touch: the difference is rounding. */
  private static final double TOUCHING = 1e-7;

  private Spans() {}

  /**
   * The time that {@code segment} really spans, as it may ask for more than was recorded.
   *
   * @throws BadInputException if it starts after the recording has ended
   */
  public static Span of(Segment segment) {
    double duration = segment.recording().duration();
    if (segment.start() >= duration) {
      throw new BadInputException(
          segment.recording().name()
              + ": expected a start before the end at "
              + duration
              + " s, found "
              + segment.start());
    }
    return new Span(segment.start(), Math.min(segment.end(), duration));
  }

  /** The time in any of {@code spans}, which may overlap and be in any order. */
  public static List<Span> union(Collection<Span> spans) {
    List<Span> union = new ArrayList<>();
    for (Span span : spans.stream().sorted(Comparator.comparingDouble(Span::start)).toList()) {
      int last = union.size() - 1;
      if (last >= 0 && span.start() <= union.get(last).end() + TOUCHING) {
        Span before = union.get(last);
        union.set(last, new Span(before.start(), Math.max(before.end(), span.end())));
      } else if (span.duration() > 0) {
        union.add(span);
      }
    }
    return List.copyOf(union);
  }

  /** The time in both sets. */
  public static List<Span> intersection(List<Span> first, List<Span> second) {
    List<Span> both = new ArrayList<>();
    for (int i = 0, j = 0; i < first.size() && j < second.size(); ) {
      Span a = first.get(i);
      Span b = second.get(j);
      Span common = new Span(Math.max(a.start(), b.start()), Math.min(a.end(), b.end()));
      if (common.duration() > TOUCHING) {
        both.add(common);
      }
      if (a.end() < b.end()) {
        i++;
      } else {
        j++;
      }
    }
    return List.copyOf(both);
  }

  /** The time in {@code whole} that is not in {@code holes}. */
  public static List<Span> without(Span whole, List<Span> holes) {
    List<Span> rest = new ArrayList<>();
    double start = Double.NEGATIVE_INFINITY;
    for (Span hole : holes) {
      rest.add(new Span(start, hole.start()));
      start = hole.end();
    }
    rest.add(new Span(start, Double.POSITIVE_INFINITY));
    return intersection(List.of(whole), rest);
  }

  /** The seconds in a set. */
  public static double seconds(List<Span> spans) {
    return spans.stream().mapToDouble(Span::duration).sum();
  }
}
