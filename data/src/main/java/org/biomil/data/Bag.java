package org.biomil.data;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What one coarse label describes: a stretch of signal or a set of feature vectors. Immutable. */
public final class Bag {
  /** What a bag holds. */
  public sealed interface Content permits Segment, Features {}

  private final String id;
  private final Content content;
  private final @Nullable String label;
  private final @Nullable String subject;
  private final @Nullable Supplier<List<Annotation>> beats;
  private final @Nullable Supplier<List<Annotation>> episodes;
  private final Map<String, List<String>> notes;

  private Bag(
      String id,
      Content content,
      @Nullable String label,
      @Nullable String subject,
      @Nullable Supplier<List<Annotation>> beats,
      @Nullable Supplier<List<Annotation>> episodes,
      Map<String, List<String>> notes) {
    this.id = id;
    this.content = content;
    this.label = label;
    this.subject = subject;
    this.beats = beats;
    this.episodes = episodes;
    this.notes = notes;
  }

  /**
   * A bag of a {@link Segment} or of {@link Features}, without label, subject or reference beats.
   */
  public static Bag of(String id, Content content) {
    return new Bag(id, content, null, null, null, null, Map.of());
  }

  /** A copy with this label: a class, a grade, or several classes joined by {@code |}. */
  public Bag withLabel(String label) {
    return new Bag(id, content, label, subject, beats, episodes, notes);
  }

  /** A copy that belongs to this subject. */
  public Bag withSubject(String subject) {
    return new Bag(id, content, label, subject, beats, episodes, notes);
  }

  /** A copy that holds something else. */
  public Bag withContent(Content content) {
    return new Bag(id, content, label, subject, beats, episodes, notes);
  }

  /**
   * A copy with the reference beats of the whole recording, in time order and in seconds from its
   * start, fetched on demand.
   */
  public Bag withBeats(Supplier<List<Annotation>> beats) {
    return new Bag(id, content, label, subject, beats, episodes, notes);
  }

  /**
   * A copy with the reference episodes of the whole recording, in time order and in seconds from
   * its start, fetched on demand.
   */
  public Bag withEpisodes(Supplier<List<Annotation>> episodes) {
    return new Bag(id, content, label, subject, beats, episodes, notes);
  }

  /** A copy without reference times: neither beats nor episodes. */
  public Bag withoutBeats() {
    return new Bag(id, content, label, subject, null, null, notes);
  }

  /** A copy without label and reference times. */
  public Bag unlabelled() {
    return new Bag(id, content, null, subject, null, null, notes);
  }

  /** A copy with these {@link #notes()}. */
  public Bag withNotes(Map<String, List<String>> notes) {
    Map<String, List<String>> copy = new HashMap<>();
    notes.forEach((column, cells) -> copy.put(column, List.copyOf(cells)));
    return new Bag(id, content, label, subject, beats, episodes, Map.copyOf(copy));
  }

  /**
   * Columns of the bag's file that no model reads, with a cell for each of its rows there: a
   * manifest's {@code muscle}, or the {@code recording} and {@code firing_times} of motor units.
   */
  public Map<String, List<String>> notes() {
    return notes;
  }

  /** The name under which results for this bag are reported. */
  public String id() {
    return id;
  }

  /** The coarse label, if known. */
  public Optional<String> label() {
    return Optional.ofNullable(label);
  }

  /** Who the bag came from, if stated. */
  public Optional<String> subject() {
    return Optional.ofNullable(subject);
  }

  /** The signal or the feature vectors. */
  public Content content() {
    return content;
  }

  /**
   * The content as a signal.
   *
   * @throws BadInputException if the bag holds feature vectors
   */
  public Segment segment() {
    if (content instanceof Segment segment) {
      return segment;
    }
    throw new BadInputException("bag " + id + ": expected a signal, found feature vectors");
  }

  /**
   * The content as feature vectors, {@code [instance][feature]}.
   *
   * @throws BadInputException if the bag holds a signal
   */
  public Features features() {
    if (content instanceof Features features) {
      return features;
    }
    throw new BadInputException("bag " + id + ": expected feature vectors, found a signal");
  }

  /**
   * The reference beats that fall inside the bag's segment, in time order; absent without a
   * reference. Their times are seconds from the start of the recording, not of the segment.
   */
  public Optional<List<Annotation>> beats() {
    if (beats == null) {
      return Optional.empty();
    }
    Span span = new Span(segment().start(), segment().end());
    return Optional.of(beats.get().stream().filter(beat -> span.contains(beat.time())).toList());
  }

  /**
   * The reference annotations that last and overlap the bag's segment, if it has a reference. They
   * are in order of their start, in seconds from that of the recording, and may reach beyond the
   * segment.
   */
  public Optional<List<Annotation>> episodes() {
    if (episodes == null) {
      return Optional.empty();
    }
    Segment segment = segment();
    return Optional.of(
        episodes.get().stream()
            .filter(e -> e.time() < segment.end())
            .filter(e -> Math.nextDown(e.time() + e.duration()) > segment.start())
            .toList());
  }

  @Override
  public String toString() {
    return "Bag " + id;
  }
}
