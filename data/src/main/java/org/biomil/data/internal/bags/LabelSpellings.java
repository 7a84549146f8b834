package org.biomil.data.internal.bags;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.internal.Warnings;
import org.biomil.data.internal.table.Numbers;

/** Gives each label in one file a single spelling, so that typing makes no extra classes. */
final class LabelSpellings {
  private static final Pattern BAR = Pattern.compile("\\|");
  private static final Pattern FORMULA_ERROR = Pattern.compile("#[A-Z/0]+[!?]");

  /** Spreadsheets translate truth values when they save them. */
  private static final Map<String, String> WORDS =
      Map.of(
          "true",
          "true",
          "wahr",
          "true",
          "vrai",
          "true",
          "verdadero",
          "true",
          "yes",
          "yes",
          "false",
          "false",
          "falsch",
          "false",
          "faux",
          "false",
          "falso",
          "false",
          "no",
          "no");

  private static final Map<String, String> AS_DIGIT =
      Map.of("1", "1", "true", "1", "yes", "1", "0", "0", "false", "0", "no", "0");

  private final Map<String, String> byCell = new HashMap<>();
  private final Map<String, String> byLowerCase = new HashMap<>();

  /** The label that {@code cell} spells; empty if it states none. */
  String of(String cell) {
    return byCell.computeIfAbsent(
        cell,
        text ->
            text.length() > 1 && text.contains("|")
                ? BAR.splitAsStream(text).map(this::single).collect(Collectors.joining("|"))
                : single(Columns.stated(text)));
  }

  /** Where a file mixes 0/1, true/false and yes/no and has no other labels, all become 0/1. */
  static List<Bag> unify(List<Bag> bags) {
    Set<String> labels =
        bags.stream().flatMap(bag -> bag.label().stream()).collect(Collectors.toSet());
    if (labels.size() <= 2 || !AS_DIGIT.keySet().containsAll(labels)) {
      return bags;
    }
    return bags.stream()
        .map(bag -> bag.label().map(AS_DIGIT::get).map(bag::withLabel).orElse(bag))
        .toList();
  }

  private String single(String cell) {
    String text = Normalizer.normalize(cell.strip(), Normalizer.Form.NFC);
    if (FORMULA_ERROR.matcher(text).matches()) {
      throw new BadInputException("expected a label, found the spreadsheet error " + text);
    }
    double number = Numbers.EITHER.parse(text);
    if (!Double.isNaN(number) && Math.abs(number) < 1e15) {
      return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
    String lower = text.toLowerCase(Locale.ROOT);
    if (WORDS.containsKey(lower)) {
      return WORDS.get(lower);
    }
    String first = byLowerCase.computeIfAbsent(lower, key -> text);
    // Case tells the beat symbols A and a apart.
    String label = text.length() > 1 ? first : text;
    if (!first.equals(text)) {
      Warnings.warn(
          "taking the labels '%s' and '%s' as %s"
              .formatted(first, text, label.equals(first) ? "one class" : "two classes"));
    }
    return label;
  }
}
