package org.biomil.data.internal.bags;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Features;
import org.biomil.data.internal.table.Table;

/** Gathers instances, which may come in any order, into bags in order of first appearance. */
final class BagCollector {
  private static final int ROW_OVERHEAD = 24;
  private static final int BAG_OVERHEAD = 300;

  private final Map<String, Draft> drafts = new LinkedHashMap<>();
  private long room = Runtime.getRuntime().maxMemory() / 2;

  private static final class Draft {
    private final List<double[]> rows = new ArrayList<>();
    private final Map<String, List<String>> notes = new HashMap<>();
    private String label = "";
    private String subject = "";
  }

  /** Adds an instance. An empty label or subject may be filled by another instance of the bag. */
  void add(String bag, String label, String subject, double[] features) {
    Draft draft = drafts.computeIfAbsent(bag, id -> new Draft());
    String stated = LabelSpellings.stated(label);
    if (!LabelSpellings.agree(draft.label, stated)) {
      draft.label = agree(bag, "labels", draft.label, stated);
    }
    draft.subject = agree(bag, "subjects", draft.subject, ColumnSynonyms.stated(subject));
    room -= 8L * features.length + ROW_OVERHEAD + (draft.rows.isEmpty() ? BAG_OVERHEAD : 0);
    if (room < 0) {
      throw new BadInputException("the features fill half of Java's heap; raise it with -Xmx");
    }
    draft.rows.add(features);
  }

  /** Adds the notes of an instance of {@code bag}. */
  void note(String bag, Map<String, List<String>> notes) {
    Draft draft = drafts.computeIfAbsent(bag, id -> new Draft());
    notes.forEach(
        (column, cells) -> {
          draft.notes.computeIfAbsent(column, name -> new ArrayList<>()).addAll(cells);
          room -= cells.stream().mapToInt(String::length).sum();
        });
  }

  /** The number of bags so far. */
  int size() {
    return drafts.size();
  }

  /** The bags; {@code names} are those of the features, or empty. */
  List<Bag> bags(List<String> names) {
    List<String> shared = List.copyOf(names);
    List<Bag> bags = new ArrayList<>();
    drafts.forEach(
        (id, draft) -> {
          Bag bag = Bag.of(id, new Features(shared, draft.rows.toArray(new double[0][])));
          bag = bag.withNotes(draft.notes);
          bag = draft.label.isEmpty() ? bag : bag.withLabel(draft.label);
          bags.add(draft.subject.isEmpty() ? bag : bag.withSubject(draft.subject));
        });
    return bags;
  }

  private static String agree(String bag, String what, String earlier, String now) {
    if (!earlier.isEmpty() && !now.isEmpty() && !earlier.equals(now)) {
      throw new BadInputException(
          "bag %s has conflicting %s, %s and %s"
              .formatted(Table.show(bag), what, Table.show(earlier), Table.show(now)));
    }
    return earlier.isEmpty() ? now : earlier;
  }
}
