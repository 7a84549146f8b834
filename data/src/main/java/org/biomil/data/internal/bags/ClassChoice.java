package org.biomil.data.internal.bags;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.biomil.data.Annotation;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.internal.labels.Labels;
import org.biomil.data.internal.messages.Suggestions;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.table.Row;
import org.biomil.data.internal.table.Table;
import org.biomil.data.internal.table.TableHeader;

/** Keeps, merges and renames classes by a rule such as {@code W,N3=3+4,*} or by a table. */
public final class ClassChoice {
  private static final String REST = "*";
  private static final int MAX_ROWS = 100_000;
  private static final Pattern BETWEEN_CLASSES = Pattern.compile("[,|]");

  /** A plus that ends a label, as in 1+ or ST0+, joins nothing. */
  private static final Pattern BETWEEN_LABELS = Pattern.compile("(?<=.)\\+(?=[^+])");

  private final Set<String> labels;
  private final Map<String, List<String>> byKey = new HashMap<>();
  private final Map<String, String> classOf = new HashMap<>();
  private final Set<String> names = new TreeSet<>();
  private final List<String> unused = new ArrayList<>();
  private boolean keepsRest;
  private boolean renames;
  private String nameOfRest = "";

  private ClassChoice(Set<String> labels) {
    this.labels = labels;
    labels.forEach(label -> byKey.computeIfAbsent(key(label), k -> new ArrayList<>()).add(label));
  }

  /** The {@code bags} of {@code file} with the chosen classes. Unlabelled ones stay as they are. */
  public static List<Bag> apply(String rule, String file, List<Bag> bags) {
    Set<String> labels = new TreeSet<>(Labels.NATURAL);
    List<String> distinct = bags.stream().flatMap(b -> b.label().stream()).distinct().toList();
    distinct.forEach(label -> labels.addAll(Labels.parts(label)));
    if (labels.isEmpty()) {
      throw new BadInputException(
          file + ": has no labels, so --classes has nothing to choose from");
    }
    ClassChoice choice = new ClassChoice(labels);
    choice.parse(rule);
    choice.check(file);
    boolean several = distinct.stream().anyMatch(label -> label.contains("|"));
    if (choice.nameOfRest.isEmpty() && (several || choice.names.size() == 1)) {
      choice.nameOfRest = Labels.NONE;
    }
    List<Bag> kept = bags.stream().flatMap(bag -> choice.relabel(bag).stream()).toList();
    if (kept.size() < bags.size()) {
      Warnings.warn(
          "%s: leaving out %s of %s bags, whose classes were not chosen"
              .formatted(file, bags.size() - kept.size(), bags.size()));
    }
    return kept;
  }

  private void parse(String rule) {
    int colon = rule.lastIndexOf(':');
    if (colon > 0 && namesTable(rule.substring(0, colon))) {
      readTable(Path.of(rule.substring(0, colon)), rule.substring(colon + 1));
      return;
    }
    for (String entry : BETWEEN_CLASSES.splitAsStream(rule).map(String::strip).toList()) {
      int equals = find(entry).isEmpty() ? entry.indexOf('=') : -1;
      String members = entry.substring(equals + 1).strip();
      String name = equals < 0 ? entry : entry.substring(0, equals).strip();
      if (name.isEmpty() || members.isEmpty()) {
        throw new BadInputException(
            "--classes: expected classes such as N,A or W,N3=3+4,* or FILE:COLUMN, found "
                + Table.show(rule));
      }
      if (members.equals(REST)) {
        keepsRest |= equals < 0;
        nameOfRest = equals < 0 ? nameOfRest : name;
      } else {
        add(name, members);
      }
    }
  }

  private void add(String name, String members) {
    names.add(name);
    List<String> wanted =
        find(members).isEmpty()
            ? BETWEEN_LABELS.splitAsStream(members).map(String::strip).toList()
            : List.of(members);
    for (String member : wanted) {
      find(member).forEach(label -> assign(label, name));
      if (find(member).isEmpty() && !labels.contains(name)) {
        unused.add(member);
      }
    }
  }

  private void assign(String label, String name) {
    String earlier = classOf.putIfAbsent(label, name);
    renames |= !label.equals(name);
    if (earlier != null && !earlier.equals(name)) {
      throw new BadInputException(
          "--classes: the label %s is in two classes, %s and %s"
              .formatted(Table.show(label), Table.show(earlier), Table.show(name)));
    }
  }

  /** Looks the labels up in whichever other column of the table holds most of them. */
  private void readTable(Path file, String column) {
    List<Row> rows = new ArrayList<>();
    int target;
    int width;
    try (Table table =
        Table.open(file, row -> TableHeader.mentions(row, List.of(TableHeader.key(column))))) {
      TableHeader header = new TableHeader(table);
      target = ColumnNames.require(table, header, column);
      width = table.width();
      for (Row row = header.next(); row != null; row = header.next()) {
        if (rows.size() == MAX_ROWS) {
          throw table.error(row, "expected at most " + MAX_ROWS + " rows of classes");
        }
        rows.add(row);
      }
    }
    Map<Integer, Long> hits = new LinkedHashMap<>();
    for (int c = 0; c < width; c++) {
      int at = c;
      long found = rows.stream().flatMap(row -> find(row.text(at)).stream()).distinct().count();
      hits.put(c, 2 * found - (c == target ? 1 : 0));
    }
    int source = hits.entrySet().stream().max(Map.Entry.comparingByValue()).orElseThrow().getKey();
    Set<String> written = new LinkedHashSet<>();
    rows.forEach(row -> written.add(ColumnSynonyms.stated(row.text(target))));
    written.remove("");
    if (written.isEmpty()) {
      throw new BadInputException(file, "has no classes in the column " + Table.show(column));
    }
    Map<String, String> spellings = LabelSpellings.spellings(file.toString(), written);
    for (Row row : rows) {
      String name = spellings.getOrDefault(row.text(target), "");
      if (!name.isEmpty()) {
        names.add(name);
        find(row.text(source)).forEach(label -> assign(label, name));
      }
    }
  }

  /** A label that already is the name of a class stays in it, so a rule can be applied twice. */
  private void check(String file) {
    names.stream().filter(labels::contains).forEach(name -> classOf.putIfAbsent(name, name));
    if (classOf.isEmpty() && !(unused.isEmpty() && keepsRest)) {
      String wanted = unused.isEmpty() ? String.join(",", names) : unused.get(0);
      throw new BadInputException(
          file + ": --classes: " + Suggestions.unknown("label", wanted, labels).getMessage());
    }
    if (!unused.isEmpty()) {
      Warnings.warn(
          "%s: --classes names %s, which no bag has; they have %s"
              .formatted(file, unused, labels.stream().limit(30).toList()));
    }
  }

  private Optional<Bag> relabel(Bag bag) {
    if (bag.label().isEmpty()) {
      return Optional.of(bag);
    }
    List<String> classes =
        Labels.parts(bag.label().get()).stream()
            .map(label -> classOf.getOrDefault(label, keepsRest ? label : ""))
            .filter(name -> !name.isEmpty())
            .distinct()
            .toList();
    String label = classes.isEmpty() ? nameOfRest : String.join("|", classes);
    return label.isEmpty() ? Optional.empty() : Optional.of(withEpisodes(bag.withLabel(label)));
  }

  /** Reference episodes follow their classes, so that they can be scored under the new names. */
  private Bag withEpisodes(Bag bag) {
    if (!renames || bag.episodes().isEmpty()) {
      return bag;
    }
    return bag.withEpisodes(
        () ->
            bag.episodes().orElseThrow().stream()
                .map(
                    e ->
                        new Annotation(
                            e.time(), e.duration(), classOf.getOrDefault(e.label(), e.label())))
                .toList());
  }

  /** The labels that {@code text} names: itself or, failing that, its other spellings. */
  private Collection<String> find(String text) {
    return labels.contains(text) ? List.of(text) : byKey.getOrDefault(key(text), List.of());
  }

  /** Case tells one-letter symbols apart, but not words. */
  private static String key(String label) {
    String name = LabelSpellings.usual(SleepStages.shortName(label));
    return name.length() > 1 ? name.toLowerCase(Locale.ROOT) : name;
  }

  private static boolean namesTable(String text) {
    try {
      return Files.isRegularFile(Path.of(text)) || text.matches("(?is).*\\.(csv|tsv|xlsx)");
    } catch (InvalidPathException notAPath) {
      return false;
    }
  }
}
