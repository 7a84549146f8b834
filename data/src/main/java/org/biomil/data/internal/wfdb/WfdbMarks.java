package org.biomil.data.internal.wfdb;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.biomil.data.Annotation;
import org.biomil.data.internal.labels.AnnotationTypes;

/**
 * Finds what lasts in an annotation file, whose format knows only points in time:
 *
 * <ul>
 *   <li>a rhythm such as {@code (AFIB} lasts until the next one;
 *   <li>{@code [} lasts until {@code ]}, and a note such as {@code (ST0+} until {@code ST0+)};
 *   <li>a mark per epoch lasts for its epoch.
 * </ul>
 *
 * <p>What is never closed lasts until the end of the record.
 */
final class WfdbMarks {
  private static final Pattern ST_CHANGE = Pattern.compile("([A-Za-z]+\\d)([-+]{1,2})\\d*");
  private static final Pattern RHYTHM_NOTE = Pattern.compile("\\([A-Z][A-Za-z0-9_/]*");
  private static final Pattern BETWEEN_WORDS = Pattern.compile("[\\s,;]+");
  private static final Pattern NEGATION = Pattern.compile("(?i)\\b(no|not|non|without)\\b");

  /** Rhythms exclude each other, so they share one key. */
  private static final String RHYTHM = "";

  private final double rate;
  private final Set<String> closed = new HashSet<>();
  private final Map<String, Annotation> open = new HashMap<>();
  private final Set<String> begun = new HashSet<>();
  private final List<Annotation> episodes = new ArrayList<>();
  private final List<Annotation> points = new ArrayList<>();
  private final List<Annotation> beats = new ArrayList<>();
  private final List<Annotation> symbols = new ArrayList<>();
  private final Set<String> notes = new HashSet<>();

  private WfdbMarks(double rate) {
    this.rate = rate;
  }

  /**
   * The meaning of {@code entries}, which are in time order, in a record of {@code end} seconds.
   */
  static AnnotationTypes of(List<AnnotationFile.Entry> entries, double rate, double end) {
    WfdbMarks marks = new WfdbMarks(rate);
    for (AnnotationFile.Entry entry : entries) {
      if (closes(entry.text())) {
        marks.closed.add(key(inside(entry.text())));
      }
    }
    entries.forEach(marks::add);
    double last = entries.isEmpty() ? 0 : entries.get(entries.size() - 1).tick() / rate;
    List.copyOf(marks.open.keySet()).stream()
        .sorted()
        .forEach(key -> marks.close(key, Math.max(end, last)));
    return marks.result(end);
  }

  private void add(AnnotationFile.Entry entry) {
    double time = entry.tick() / rate;
    String text = entry.text();
    boolean worded = !text.isEmpty();
    boolean lasts = bracket(entry, time);
    Annotation symbol = new Annotation(time, 0, entry.symbol());
    if (AnnotationCodes.isBeat(entry.symbol())) {
      beats.add(symbol);
      points.add(symbol);
    } else if (worded && entry.code() == AnnotationCodes.NOTE && !lasts) {
      notes.add(text);
      points.add(new Annotation(time, 0, text));
    } else if (!lasts) {
      points.add(symbol);
    } else if (!worded || entry.code() != AnnotationCodes.RHYTHM) {
      symbols.add(symbol);
    }
  }

  /** Opens or closes an episode, and says whether {@code entry} did either. */
  private boolean bracket(AnnotationFile.Entry entry, double time) {
    String text = entry.text();
    boolean rhythm = entry.code() == AnnotationCodes.RHYTHM && !text.isEmpty();
    if (entry.symbol().equals("[")) {
      begin("[", "[", time);
    } else if (entry.symbol().equals("]")) {
      finish("[", "[", time);
    } else if (rhythm && text.equals(")")) {
      close(RHYTHM, time);
    } else if (closes(text) && (open.containsKey(key(inside(text))) || isStChange(inside(text)))) {
      finish(key(inside(text)), name(inside(text)), time);
    } else if (rhythm && closes(text)) {
      close(RHYTHM, time);
    } else if (!rhythm && opens(text) && isPaired(text.substring(1))) {
      begin(key(text.substring(1)), name(text.substring(1)), time);
    } else if (rhythm || RHYTHM_NOTE.matcher(text).matches()) {
      close(RHYTHM, time);
      begin(RHYTHM, AnnotationCodes.isBeat(text) ? "(" + text : AnnotationTypes.bare(text), time);
    } else {
      return false;
    }
    return true;
  }

  private void begin(String key, String label, double time) {
    begun.add(key);
    open.putIfAbsent(key, new Annotation(time, 0, label));
  }

  /** An episode that ends before any of its kind began was under way when the record started. */
  private void finish(String key, String label, double time) {
    if (!begun.contains(key)) {
      begin(key, label, 0);
    }
    close(key, time);
  }

  private void close(String key, double time) {
    Annotation start = open.remove(key);
    if (start != null) {
      Annotation whole = new Annotation(start.time(), time - start.time(), start.label());
      (time > start.time() ? episodes : symbols).add(whole);
    }
  }

  private AnnotationTypes result(double end) {
    OptionalDouble epoch = ScoredEpochs.length(points, !beats.isEmpty(), rate, end);
    List<Annotation> others = new ArrayList<>(symbols);
    for (Annotation point : points) {
      double length = epoch.orElse(0);
      double time = length > 0 ? ScoredEpochs.start(point, length) : point.time();
      List<String> words = words(point.label());
      // A note of codes such as "2 OA" gives its epoch two labels; a note in prose is one
      // label.
      boolean codes = !words.isEmpty() && !isProse(point.label());
      (length > 0 && !codes ? episodes : others).add(new Annotation(time, length, point.label()));
      for (String word : words) {
        (length > 0 && codes ? episodes : others).add(new Annotation(time, length, word));
      }
    }
    return new AnnotationTypes(
        epoch.isPresent() ? List.of() : List.copyOf(beats),
        AnnotationTypes.inOrder(episodes, List.of()),
        AnnotationTypes.inOrder(episodes, others));
  }

  /** The words of a note that has several; but prose may deny a word, or use "a" as one. */
  private List<String> words(String label) {
    if (!notes.contains(label) || NEGATION.matcher(label).find()) {
      return List.of();
    }
    int shortest = isProse(label) ? 2 : 1;
    return BETWEEN_WORDS
        .splitAsStream(label)
        .filter(word -> word.length() >= shortest && !word.equals(label))
        .distinct()
        .toList();
  }

  private static boolean isProse(String note) {
    return note.chars().anyMatch(Character::isLowerCase);
  }

  private boolean isPaired(String inside) {
    return isStChange(inside) || closed.contains(key(inside));
  }

  private static boolean opens(String text) {
    return text.length() > 1 && text.startsWith("(") && !text.endsWith(")");
  }

  private static boolean closes(String text) {
    return text.length() > 1 && text.endsWith(")") && !text.contains("(");
  }

  private static String inside(String closing) {
    return closing.substring(0, closing.length() - 1);
  }

  private static boolean isStChange(String inside) {
    return ST_CHANGE.matcher(inside).matches();
  }

  /** An ST or T change is named by its kind, lead and sign, without the microvolts that follow. */
  private static String name(String inside) {
    Matcher change = ST_CHANGE.matcher(inside);
    return change.matches() ? change.group(1) + change.group(2) : inside;
  }

  /** The sign may differ at the two ends; a doubled one marks an episode within an episode. */
  private static String key(String inside) {
    Matcher change = ST_CHANGE.matcher(inside);
    return change.matches() ? change.group(1) + " " + change.group(2).length() : inside;
  }
}
