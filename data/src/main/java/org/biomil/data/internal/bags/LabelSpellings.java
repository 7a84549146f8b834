package org.biomil.data.internal.bags;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.internal.labels.Labels;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.table.Table;

/**
 * Gives each class in one file a single spelling, so that typing makes no extra classes. It warns
 * whenever two spellings become one class, or stay two that look alike.
 */
final class LabelSpellings {
  private static final Pattern FORMULA_ERROR = Pattern.compile("#[A-Z/0]+[!?]");

  /** Not a code such as 007 or 1E5. */
  private static final Pattern NUMBER =
      Pattern.compile(
          "[-+]?(((0|[1-9]\\d*)\\.\\d*|\\.\\d+)([eE][-+]?\\d\\d?)?|(0|[1-9]\\d*)([eE][-+]\\d\\d?)?)");

  private static final Pattern WIDE_SPACE = Pattern.compile("\\p{Zs}");
  private static final Pattern SPACES = Pattern.compile("[\\s\\p{Zs}]+");
  private static final Pattern PUNCTUATION =
      Pattern.compile("[\\s_.,;:!?'\"]|(?<=\\p{L})-(?=\\p{L})");
  private static final int LONGEST_NUMBER = 400;

  /** Spreadsheets translate truth values when they save them. */
  private static final Set<String> TRUE = Set.of("true", "wahr", "vrai", "verdadero");

  private static final Set<String> FALSE = Set.of("false", "falsch", "faux", "falso");
  private static final Map<String, String> AS_DIGIT =
      Map.of("1", "1", "true", "1", "yes", "1", "0", "0", "false", "0", "no", "0");

  private LabelSpellings() {}

  /** The text of a label's cell; empty if it states none. */
  static String stated(String cell) {
    if (cell.startsWith("#") && FORMULA_ERROR.matcher(cell).matches()) {
      throw new BadInputException("expected a label, found the spreadsheet error " + cell);
    }
    return ColumnSynonyms.stated(WIDE_SPACE.matcher(cell).replaceAll(" ").strip());
  }

  /** Whether two cells of one bag say the same. */
  static boolean agree(String first, String second) {
    if (first.equals(second)) {
      return true;
    }
    String one = usual(first.replace(',', '.'));
    String other = usual(second.replace(',', '.'));
    return one.length() > 1 ? one.equalsIgnoreCase(other) : one.equals(other);
  }

  /** {@link #apply(String, List, boolean, Function)} where places are the names of bags. */
  static List<Bag> apply(String file, List<Bag> bags, boolean decimalCommas) {
    return apply(file, bags, decimalCommas, bag -> "bag " + Table.show(bag.id()));
  }

  /**
   * The {@code bags} of {@code file} with their labels spelled alike, and lists joined by bars.
   *
   * @param decimalCommas whether the file is of a kind that writes them
   * @param place where a bag stands in the file
   */
  static List<Bag> apply(
      String file, List<Bag> bags, boolean decimalCommas, Function<Bag, String> place) {
    Map<String, Bag> firstWith = new LinkedHashMap<>();
    bags.forEach(bag -> bag.label().ifPresent(cell -> firstWith.putIfAbsent(cell, bag)));
    LabelLists lists = new LabelLists(file, firstWith.keySet(), decimalCommas);
    Map<String, List<String>> classes = new HashMap<>();
    Set<String> written = new LinkedHashSet<>();
    firstWith.forEach(
        (cell, bag) -> {
          lists.requireClear(cell, () -> place.apply(bag));
          classes.put(cell, lists.classes(cell));
          written.addAll(classes.get(cell));
        });
    Map<String, String> spellings = spellings(file, written);
    Map<String, String> labels = new HashMap<>();
    classes.forEach(
        (cell, parts) ->
            labels.put(
                cell,
                parts.isEmpty()
                    ? Labels.NONE
                    : parts.stream()
                        .map(spellings::get)
                        .distinct()
                        .collect(Collectors.joining("|"))));
    return bags.stream()
        .map(bag -> bag.label().map(labels::get).map(bag::withLabel).orElse(bag))
        .toList();
  }

  /** The one spelling of each of the classes that are {@code written} in {@code file}. */
  static Map<String, String> spellings(String file, Set<String> written) {
    Map<String, String> spellings = new LinkedHashMap<>();
    Map<String, String> byLowerCase = new HashMap<>();
    Map<String, Long> ways =
        written.stream()
            .collect(Collectors.groupingBy(LabelSpellings::usual, Collectors.counting()));
    for (String text : written) {
      String label = usual(text);
      if (isNumber(text) && label.contains(".") && ways.getOrDefault(label, 0L) > 1) {
        // Codes such as 410.1 and 410.10 differ.
        label = text;
      } else if (label.length() > 1) {
        // Case tells the beat symbols A and a apart.
        label = byLowerCase.merge(label.toLowerCase(Locale.ROOT), label, (first, later) -> first);
      }
      spellings.put(text, label);
    }
    Set<String> labels = Set.copyOf(spellings.values());
    if (labels.size() > 2 && AS_DIGIT.keySet().containsAll(labels)) {
      spellings.replaceAll((text, label) -> AS_DIGIT.getOrDefault(label, label));
    }
    warnOfLookalikes(file, spellings);
    return spellings;
  }

  private static void warnOfLookalikes(String file, Map<String, String> spellings) {
    Map<String, String> firstOfClass = new HashMap<>();
    Map<String, String> firstOfLook = new HashMap<>();
    spellings.forEach(
        (text, label) -> {
          String same = firstOfClass.putIfAbsent(label, text);
          String alike = same != null ? same : firstOfLook.putIfAbsent(look(label), text);
          if (alike != null) {
            Warnings.warn(
                "%s: taking the labels %s and %s as %s"
                    .formatted(
                        file,
                        Table.show(alike),
                        Table.show(text),
                        same != null ? "one class" : "two classes; --classes can merge them"));
          }
        });
  }

  /** What is left of a label without case, punctuation and needless zeros. */
  static String look(String written) {
    String label = Normalizer.normalize(written, Normalizer.Form.NFKC);
    if (label.length() < LONGEST_NUMBER && Labels.number(label).isPresent()) {
      return new BigDecimal(label).stripTrailingZeros().toString();
    }
    String letters = PUNCTUATION.matcher(label.toLowerCase(Locale.ROOT)).replaceAll("");
    return letters.isEmpty() ? label : letters;
  }

  /** The usual spelling of a label on its own. No digit of a number is lost. */
  static String usual(String cell) {
    String text =
        SPACES.matcher(Normalizer.normalize(cell, Normalizer.Form.NFC)).replaceAll(" ").strip();
    if (isNumber(text)) {
      return new BigDecimal(text.replace('\u2212', '-')).stripTrailingZeros().toPlainString();
    }
    String lower = text.toLowerCase(Locale.ROOT);
    if (TRUE.contains(lower) || FALSE.contains(lower)) {
      return Boolean.toString(TRUE.contains(lower));
    }
    return AS_DIGIT.containsKey(lower) ? lower : text;
  }

  private static boolean isNumber(String text) {
    return text.length() < LONGEST_NUMBER && NUMBER.matcher(text.replace('\u2212', '-')).matches();
  }
}
