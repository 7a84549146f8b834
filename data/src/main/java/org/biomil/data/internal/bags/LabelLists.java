package org.biomil.data.internal.bags;

import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.labels.Labels;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.table.NumberParser;
import org.biomil.data.internal.table.Table;

/**
 * Decides which labels of a file are lists of classes. Bars always separate classes, and so do the
 * lists and dictionaries of Python and JSON. Commas and semicolons also occur within one label, as
 * in "myopathy, mild" or "2,5", so there the file's other labels decide.
 */
final class LabelLists {
  private static final Pattern SEPARATOR = Pattern.compile("[,;]");
  private static final Pattern BRACKETED = Pattern.compile("(?s)\\[.*]|\\{.*}|\\(.*\\)");
  private static final Pattern QUOTED_OR_EMPTY = Pattern.compile("(?s).\\s*(['\"].*|.)");
  private static final Pattern IN_BRACKETS = Pattern.compile("[(\\[][^()\\[\\],;]*+[,;]");
  private static final Pattern ITEM =
      Pattern.compile(
          "(?:'([^']*+)'|\"([^\"]*+)\"|([^\\s'\",;:][^'\",;:]*+))\\s*+(?::\\s*+([^,;]*+))?");
  private static final Pattern ONE_COMMA = Pattern.compile("[-+]?\\d+,\\d+([eE][-+]?\\d+)?");
  private static final Pattern GROUPED =
      Pattern.compile("[-+]?\\d+([., '])(\\d{3}\\1)*\\d{3}(?!\\1)[.,]\\d+");
  private static final Pattern ONLY_DECIMAL = Pattern.compile("[-+].*|.*,0\\d.*|.*[eE].*");
  private static final Pattern QUARTERS = Pattern.compile(".*,(0|5|50|25|75)");
  private static final Pattern CODES = Pattern.compile("[1-9]\\d{3,},[1-9]\\d{3,}");
  private static final Pattern LONG_CODES = Pattern.compile("[1-9]\\d{5,},[1-9]\\d{5,}");
  private static final Pattern ABBREVIATION = Pattern.compile("[^\\p{Ll}\\s]+");
  private static final Pattern ZERO = Pattern.compile("0(\\.0*)?");

  private static final Pattern INDICATORS = Pattern.compile("[\\[(]?[01][01., ;]+[\\])]?");
  private static final Predicate<String> ZERO_OR_ONE =
      Pattern.compile("[01](\\.0*)?").asMatchPredicate();

  private final String file;
  private final Collection<String> cells;
  private final boolean bracketed;
  private final boolean numeric;
  private final boolean keysRepeat;
  private final boolean separated;
  private final boolean decimals;
  private String doubtful = "";

  /**
   * Looks at the distinct {@code cells} of {@code file}.
   *
   * @param decimalCommas whether the file is of a kind that writes them
   */
  LabelLists(String file, Collection<String> cells, boolean decimalCommas) {
    this.file = file;
    this.cells = cells;
    bracketed =
        cells.stream().allMatch(cell -> BRACKETED.matcher(cell).matches() && cell.charAt(0) != '(');
    numeric = cells.stream().allMatch(NumberParser::isNumber);
    keysRepeat =
        bracketed
            && cells.size() > 1
            && cells.stream().map(cell -> items(cell).keySet()).distinct().count() == 1;
    List<String> mixed =
        cells.stream()
            .filter(c -> !isStructured(c) && !isGrouped(c) && SEPARATOR.matcher(c).find())
            .toList();
    List<String> pairs = mixed.stream().filter(ONE_COMMA.asMatchPredicate()).toList();
    List<String> others = mixed.stream().filter(ONE_COMMA.asMatchPredicate().negate()).toList();
    boolean codes =
        pairs.stream().anyMatch(LONG_CODES.asMatchPredicate())
            || (!decimalCommas
                && !pairs.isEmpty()
                && pairs.stream().allMatch(CODES.asMatchPredicate()));
    separated = !others.isEmpty() && areLists(others);
    decimals = !codes && !(separated && others.stream().anyMatch(LabelLists::listsNumbers));
    if (decimals && !pairs.isEmpty()) {
      checkDecimals(pairs, decimalCommas);
    }
    if (!others.isEmpty() && !separated) {
      warn(others.get(0), "as one class; if it is several, separate them with |");
    } else if (!others.isEmpty() || !decimals) {
      warn((others.isEmpty() ? pairs : others).get(0), "as several classes, as if written with |");
    }
  }

  /** Refuses {@code cell}, which stands at {@code place}, if its classes cannot be told. */
  void requireClear(String cell, Supplier<String> place) {
    String problem;
    if (cell.equals(doubtful)) {
      problem =
          "may be two classes or one number; write %s or %s"
              .formatted(cell.replace(',', '|'), cell.replace(',', '.'));
    } else if (INDICATORS.matcher(cell).matches() && classesRepeat(cell)) {
      problem = "names no classes; write those that occur, as in AF|RBBB";
    } else {
      return;
    }
    throw new BadInputException(
        "%s: %s: the label %s %s".formatted(file, place.get(), Table.show(cell), problem));
  }

  /** Whether a list is such as {@code [0, 1, 0]}: three or more of only 0 and 1. */
  private static boolean classesRepeat(String cell) {
    return Pattern.compile("[^\\d.]+").splitAsStream(cell).filter(ZERO_OR_ONE).limit(3).count()
        == 3;
  }

  /** The classes in {@code cell}, with a decimal comma made a point. */
  List<String> classes(String cell) {
    if (isBracketed(cell)) {
      return items(cell).entrySet().stream()
          .filter(item -> isPresent(item.getValue()))
          .map(Map.Entry::getKey)
          .toList();
    }
    if (cell.contains("|")) {
      return cell.length() > 1 ? Labels.parts(cell) : List.of(cell);
    }
    if (isGrouped(cell)) {
      int mark = Math.max(cell.lastIndexOf(','), cell.lastIndexOf('.'));
      return List.of(
          cell.substring(0, mark).replaceAll("[., ']", "") + "." + cell.substring(mark + 1));
    }
    if (ONE_COMMA.matcher(cell).matches()) {
      return decimals ? List.of(cell.replace(',', '.')) : split(cell);
    }
    return separated ? split(cell) : List.of(cell);
  }

  /** Among numbers, such as {@code 1,234.5} or {@code 1 234,5} is one too. */
  private boolean isGrouped(String cell) {
    return numeric && GROUPED.matcher(cell).matches();
  }

  private boolean isStructured(String cell) {
    return isBracketed(cell) || cell.contains("|");
  }

  private boolean isBracketed(String cell) {
    return bracketed
        || (BRACKETED.matcher(cell).matches() && QUOTED_OR_EMPTY.matcher(cell).matches());
  }

  /** PTB-XL writes 0 for a likelihood that is not known; it means "no" only in a full table. */
  private boolean isPresent(String value) {
    return !value.equalsIgnoreCase("false") && !(keysRepeat && ZERO.matcher(value).matches());
  }

  /** Lists are of abbreviations, or go on with a class that elsewhere stands first or alone. */
  private boolean areLists(List<String> candidates) {
    return candidates.stream().noneMatch(cell -> IN_BRACKETS.matcher(cell).find())
        && (recurs(candidates)
            || candidates.stream()
                .flatMap(cell -> split(cell).stream())
                .allMatch(ABBREVIATION.asMatchPredicate()));
  }

  private boolean recurs(List<String> candidates) {
    Set<String> leading = new HashSet<>();
    cells.forEach(cell -> split(cell).stream().limit(1).forEach(leading::add));
    return candidates.stream()
        .flatMap(cell -> split(cell).stream().skip(1))
        .anyMatch(leading::contains);
  }

  private void checkDecimals(List<String> pairs, boolean decimalCommas) {
    boolean quarters = pairs.stream().allMatch(QUARTERS.asMatchPredicate());
    if (pairs.stream().anyMatch(ONLY_DECIMAL.asMatchPredicate()) || (quarters && decimalCommas)) {
      return;
    }
    if (!decimalCommas && !quarters && recurs(pairs)) {
      doubtful = pairs.get(0);
    } else {
      warn(pairs.get(0), "as a number with a decimal comma; separate several classes with |");
    }
  }

  private void warn(String cell, String how) {
    Warnings.warn(file + ": taking labels such as " + Table.show(cell) + " " + how);
  }

  private static boolean listsNumbers(String cell) {
    return split(cell).stream().anyMatch(part -> Labels.number(part).isPresent());
  }

  private static List<String> split(String cell) {
    return SEPARATOR.splitAsStream(cell).map(String::strip).filter(p -> !p.isEmpty()).toList();
  }

  /** The elements of a list, or the keys of a dictionary with their values. */
  private static Map<String, String> items(String cell) {
    Map<String, String> items = new LinkedHashMap<>();
    String inside = cell.substring(1, cell.length() - 1);
    // NumPy separates numbers by spaces alone.
    Matcher item = ITEM.matcher(inside.matches("[-\\d.\\s]+") ? inside.replace(' ', ',') : inside);
    while (item.find()) {
      String name = item.group(item.group(1) != null ? 1 : item.group(2) != null ? 2 : 3);
      items.put(name.strip(), item.group(4) == null ? "" : item.group(4).strip());
    }
    items.remove("");
    return items;
  }
}
