package org.biomil.data.internal.emg;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Decomposition;
import org.biomil.data.internal.bags.NoteColumns;
import org.biomil.data.internal.splits.Subjects;

/** Gathers the motor units of recordings into the bags of their muscles. */
public final class MuscleBags {
  /** A remark on more recordings than this is given once for all, if they have units. */
  private static final int FEW = 3;

  private MuscleBags() {}

  /**
   * The id of the bag that each recording joins.
   *
   * @throws BadInputException if two recordings of one bag have different labels
   */
  public static List<String> names(Dataset recordings, boolean bySubject, boolean byMuscle) {
    Map<List<String>, String> nameOf = new HashMap<>();
    Set<String> taken = new HashSet<>();
    Map<String, String> labelOf = new HashMap<>();
    List<String> names = new ArrayList<>();
    for (Bag row : recordings.bags()) {
      String subject = bySubject ? row.subject().orElse("") : "";
      String muscle = byMuscle ? muscle(row) : "";
      String own = subject.isEmpty() && muscle.isEmpty() ? row.id() : "";
      String plain = own + subject + (subject.isEmpty() || muscle.isEmpty() ? "" : "/") + muscle;
      String name =
          nameOf.computeIfAbsent(
              List.of(Subjects.canonical(subject), Subjects.canonical(muscle), own),
              key -> unused(plain, taken));
      String label = row.label().orElse("");
      String earlier = labelOf.merge(name, label, (old, now) -> old.isEmpty() ? now : old);
      if (!label.isEmpty() && !label.equals(earlier)) {
        throw new BadInputException(
            ("%s: the recordings of '%s' have the labels '%s' and '%s'; tell them apart in the"
                    + " 'subject' or 'muscle' column, or use --bag-by recording")
                .formatted(recordings.name(), name, earlier, label));
      }
      names.add(name);
    }
    return names;
  }

  private static String muscle(Bag row) {
    return String.join("", row.notes().getOrDefault(NoteColumns.MUSCLE, List.of()));
  }

  /** Row 7, which names no subject, must not join subject 7. */
  private static String unused(String name, Set<String> taken) {
    String free = name;
    for (int n = 2; !taken.add(free); n++) {
      free = name + "-" + n;
    }
    return free;
  }

  /** The bags that have units, in order of first appearance. */
  public static List<Bag> of(List<Decomposition> recordings) {
    return byBag(recordings).values().stream()
        .filter(MuscleBags::hasUnits)
        .map(MuscleBags::bag)
        .toList();
  }

  private static Bag bag(List<Decomposition> recordings) {
    Bag bare = UnitTable.bag(recordings);
    List<Bag> rows = recordings.stream().map(Decomposition::source).toList();
    Bag labelled =
        rows.stream()
            .flatMap(r -> r.label().stream())
            .findFirst()
            .map(bare::withLabel)
            .orElse(bare);
    return rows.get(0).subject().map(labelled::withSubject).orElse(labelled);
  }

  /** A sentence for each remark, and for each bag that is left out for want of units. */
  public static List<String> warnings(List<Decomposition> recordings) {
    List<String> warnings = new ArrayList<>();
    Map<String, List<String>> doubted = new LinkedHashMap<>();
    for (Decomposition one : recordings) {
      String file = one.source().segment().recording().name();
      if (one.trains().isEmpty()) {
        warnings.add(file + ": no usable motor units: " + String.join("; ", one.remarks()));
      } else {
        one.remarks().forEach(r -> doubted.computeIfAbsent(r, k -> new ArrayList<>()).add(file));
      }
    }
    doubted.forEach(
        (remark, files) -> {
          if (files.size() > FEW) {
            warnings.add(files.get(0) + " and " + (files.size() - 1) + " more: " + remark);
          } else {
            files.forEach(file -> warnings.add(file + ": " + remark));
          }
        });
    byBag(recordings).entrySet().stream()
        .filter(bag -> !hasUnits(bag.getValue()))
        .forEach(
            bag -> warnings.add("bag " + bag.getKey() + " has no motor units and is left out"));
    return warnings;
  }

  private static Map<String, List<Decomposition>> byBag(List<Decomposition> recordings) {
    return recordings.stream()
        .collect(
            Collectors.groupingBy(Decomposition::bag, LinkedHashMap::new, Collectors.toList()));
  }

  private static boolean hasUnits(List<Decomposition> recordings) {
    return recordings.stream().anyMatch(one -> !one.trains().isEmpty());
  }
}
