package org.biomil.spark.internal;

import java.io.Serializable;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.biomil.data.Annotation;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Features;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.jspecify.annotations.Nullable;

/** A data set in serialisable form: signals as paths and times, feature vectors as they are. */
record PackedDataset(String name, List<Entry> entries) implements Serializable {
  static PackedDataset of(Dataset data) {
    IdentityHashMap<Recording, ListedRecording> listed = new IdentityHashMap<>();
    return new PackedDataset(
        data.name(), data.bags().stream().map(bag -> Entry.of(bag, listed)).toList());
  }

  /** The bags again. No file is opened until it is read, and then once for this catalogue. */
  Dataset open() {
    return Dataset.of(name, entries.stream().map(Entry::open).toList());
  }

  private interface Content extends Serializable {
    Bag.Content open();
  }

  private record Stretch(ListedRecording recording, double start, double end) implements Content {
    @Override
    public Segment open() {
      return new Segment(recording, start, end);
    }
  }

  private record Vectors(List<String> names, double[][] rows) implements Content {
    @Override
    public Features open() {
      return new Features(names, rows);
    }
  }

  private record Beat(double time, double duration, String label) implements Serializable {}

  record Entry(
      String id,
      Content content,
      @Nullable String label,
      @Nullable String subject,
      @Nullable List<Beat> beats,
      @Nullable List<Beat> episodes)
      implements Serializable {
    private static Entry of(Bag bag, Map<Recording, ListedRecording> listed) {
      Content content =
          bag.content() instanceof Segment s
              ? new Stretch(
                  listed.computeIfAbsent(s.recording(), ListedRecording::new), s.start(), s.end())
              : new Vectors(bag.features().names(), bag.features().rows());
      Function<Annotation, Beat> beat = a -> new Beat(a.time(), a.duration(), a.label());
      return new Entry(
          bag.id(),
          content,
          bag.label().orElse(null),
          bag.subject().orElse(null),
          bag.beats().map(all -> all.stream().map(beat).toList()).orElse(null),
          bag.episodes().map(all -> all.stream().map(beat).toList()).orElse(null));
    }

    private Bag open() {
      Bag bag = Bag.of(id, content.open());
      bag = label == null ? bag : bag.withLabel(label);
      bag = subject == null ? bag : bag.withSubject(subject);
      if (beats != null) {
        List<Annotation> times = annotations(beats);
        bag = bag.withBeats(() -> times);
      }
      if (episodes != null) {
        List<Annotation> spans = annotations(episodes);
        bag = bag.withEpisodes(() -> spans);
      }
      return bag;
    }

    private static List<Annotation> annotations(List<Beat> marks) {
      return marks.stream().map(b -> new Annotation(b.time(), b.duration(), b.label())).toList();
    }
  }
}
