package org.biomil.data.internal.labels;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.biomil.data.Annotation;

/**
 * What the annotations of a recording mean. Each list is in time order.
 *
 * @param beats the reference times
 * @param episodes whatever lasts: rhythms, sleep stages, seizures
 * @param all everything that a rule for labelling may name, which includes the other two
 */
public record AnnotationTypes(
    List<Annotation> beats, List<Annotation> episodes, List<Annotation> all) {
  /** Annotations that state their own durations. Each also counts as a reference time. */
  public static AnnotationTypes of(List<Annotation> annotations) {
    List<Annotation> all = inOrder(annotations, List.of());
    return new AnnotationTypes(all, all.stream().filter(a -> a.duration() > 0).toList(), all);
  }

  /** The annotations of both collections in time order. */
  public static List<Annotation> inOrder(Collection<Annotation> some, Collection<Annotation> more) {
    return Stream.concat(some.stream(), more.stream())
        .sorted(Comparator.comparingDouble(Annotation::time))
        .toList();
  }

  /** A rhythm's name without the bracket that opens it, unless the rest would be a beat symbol. */
  public static String bare(String mark) {
    return mark.length() > 2 && mark.startsWith("(") ? mark.substring(1) : mark;
  }
}
