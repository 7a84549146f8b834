package org.biomil.training.internal;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Segment;
import org.biomil.data.internal.splits.Fingerprints;
import org.biomil.data.internal.splits.Subjects;
import org.biomil.inference.internal.Provenance;

/** Remembers who and what a model was trained on, and recognises them in test data. */
public final class Overlap {
  private static final int NAMED = 5;

  private final Set<String> subjects = new HashSet<>();
  private final Set<String> sources = new HashSet<>();

  private Overlap(List<Provenance.TrainingData> seen) {
    for (Provenance.TrainingData data : seen) {
      subjects.addAll(data.subjects());
      sources.addAll(data.sources());
    }
  }

  static Provenance.TrainingData record(Dataset data) {
    List<Bag> bags = data.bags();
    List<String> sources = Fingerprints.sources(bags);
    return new Provenance.TrainingData(
        fileName(data.name()),
        Fingerprints.dataset(data, sources),
        bags.size(),
        subjects(bags).map(Overlap::hash).distinct().sorted().toList(),
        sources.stream().distinct().sorted().toList());
  }

  /** A warning for each way in which {@code test} overlaps the data that a model learned from. */
  public static List<String> warnings(Provenance model, Dataset test) {
    return Stream.concat(
            new Overlap(List.of(model.data())).warningsFor(test, "training data").stream(),
            pretrainingWarnings(model.ancestors(), test).stream())
        .toList();
  }

  /** Likewise for the data of the models that it is fine-tuned from. */
  public static List<String> pretrainingWarnings(
      List<Provenance.Ancestor> ancestors, Dataset test) {
    return ancestors.isEmpty() ? List.of() : of(ancestors).warningsFor(test, "pre-training data");
  }

  /** Those of {@code bags} whose subject, or one of its recordings, an ancestor was trained on. */
  static Set<Bag> pretrainedOn(List<Provenance.Ancestor> ancestors, List<Bag> bags) {
    Set<Bag> known = Collections.newSetFromMap(new IdentityHashMap<>());
    if (!ancestors.isEmpty()) {
      Overlap seen = of(ancestors);
      int[] groups = Subjects.of(bags).ofBag();
      BitSet seenGroups = new BitSet();
      IntStream.range(0, groups.length)
          .filter(b -> seen.hasSubject(bags.get(b)) || seen.hasSource(bags.get(b)))
          .forEach(b -> seenGroups.set(groups[b]));
      IntStream.range(0, groups.length)
          .filter(b -> seenGroups.get(groups[b]))
          .forEach(b -> known.add(bags.get(b)));
    }
    return known;
  }

  private static Overlap of(List<Provenance.Ancestor> ancestors) {
    return new Overlap(ancestors.stream().map(Provenance.Ancestor::data).toList());
  }

  private boolean hasSubject(Bag bag) {
    return bag.subject().map(Overlap::hash).filter(subjects::contains).isPresent();
  }

  private boolean hasSource(Bag bag) {
    return sources.contains(Fingerprints.source(bag));
  }

  private List<String> warningsFor(Dataset test, String where) {
    boolean signals = test.bags().get(0).content() instanceof Segment;
    List<String> warnings = new ArrayList<>();
    warn(
        warnings,
        "subject",
        where,
        subjects(test.bags().stream().filter(this::hasSubject).toList()));
    warn(
        warnings,
        signals ? "recording" : "bag",
        where,
        test.bags().stream()
            .filter(this::hasSource)
            .map(bag -> signals ? fileName(bag.segment().recording().name()) : bag.id()));
    return List.copyOf(warnings);
  }

  private static void warn(List<String> warnings, String kind, String where, Stream<String> seen) {
    List<String> names = seen.distinct().toList();
    if (!names.isEmpty()) {
      warnings.add(
          names.size()
              + " test "
              + kind
              + (names.size() == 1 ? " was" : "s were")
              + " also in the "
              + where
              + " ("
              + String.join(", ", names.subList(0, Math.min(NAMED, names.size())))
              + (names.size() > NAMED ? ", ..." : "")
              + "); with this overlap the figures overstate how the model does on new subjects");
    }
  }

  private static Stream<String> subjects(List<Bag> bags) {
    return bags.stream().flatMap(bag -> bag.subject().stream()).distinct();
  }

  private static String hash(String subject) {
    return Fingerprints.text(Subjects.canonical(subject));
  }

  private static String fileName(String name) {
    return name.substring(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
  }
}
