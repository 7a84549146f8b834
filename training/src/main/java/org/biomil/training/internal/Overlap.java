package org.biomil.training.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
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

  private Overlap() {}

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

  /** A warning for each way in which {@code test} overlaps the training data. */
  public static List<String> warnings(Provenance.TrainingData training, Dataset test) {
    Set<String> subjects = Set.copyOf(training.subjects());
    Set<String> sources = Set.copyOf(training.sources());
    boolean signals = test.bags().get(0).content() instanceof Segment;
    List<String> warnings = new ArrayList<>();
    warn(warnings, "subject", subjects(test.bags()).filter(name -> subjects.contains(hash(name))));
    warn(
        warnings,
        signals ? "recording" : "bag",
        test.bags().stream()
            .filter(bag -> sources.contains(Fingerprints.source(bag)))
            .map(bag -> signals ? fileName(bag.segment().recording().name()) : bag.id()));
    return List.copyOf(warnings);
  }

  private static void warn(List<String> warnings, String kind, Stream<String> seen) {
    List<String> names = seen.distinct().toList();
    if (!names.isEmpty()) {
      warnings.add(
          names.size()
              + " test "
              + kind
              + (names.size() == 1 ? " was" : "s were")
              + " also in the training data ("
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
