package org.biomil.data.internal.labels;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.internal.messages.Suggestions;
import org.biomil.data.internal.messages.Warnings;

/** Reads the labels of bags as classes. */
public final class Labels {
  /** The label of a bag without findings. */
  public static final String NONE = "none";

  private static final int MAX_CLASSES = 1000;
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,3})?");
  private static final Pattern NORMAL =
      Pattern.compile(
          "0|-1|n|false|no|none|neg|negative|normal|normative|healthy|control|absent|benign|other"
              + "|background|nsr|sinus|non.+|(no|not|without)[-_ ].+");
  private static final Pattern MAYBE_FINDING =
      Pattern.compile("0|-1|other|benign|non(?!e$).+|(no|not|without)[-_ ].+");
  private static final Pattern BASELINE = Pattern.compile("(?i)norm|a?wake|(sleep stage )?w");
  private static final Pattern BAR = Pattern.compile("\\|");
  private static final Set<String> NO = Set.of("0", "-1", "false", "no");
  private static final Set<String> YES = Set.of("1", "true", "yes");

  /** Numbers in rising order, then names alphabetically. */
  public static final Comparator<String> NATURAL =
      Comparator.<String>comparingDouble(label -> number(label).orElse(Double.POSITIVE_INFINITY))
          .thenComparing(Comparator.naturalOrder());

  private Labels() {}

  /** The label of {@code bag}, which must have one. */
  public static String require(Bag bag) {
    return bag.label()
        .orElseThrow(
            () ->
                new BadInputException(
                    "bag " + bag.id() + " has no label; fill in the 'label' column"));
  }

  /** The number that {@code label} spells, if it spells one. */
  public static OptionalDouble number(String label) {
    return NUMBER.matcher(label).matches()
        ? OptionalDouble.of(Double.parseDouble(label))
        : OptionalDouble.empty();
  }

  /** Whether any bag of {@code data} has several classes. */
  public static boolean isMultiLabel(Dataset data) {
    return data.bags().stream().anyMatch(bag -> require(bag).contains("|"));
  }

  /** The classes in a label, of which bars separate several. */
  public static List<String> parts(String label) {
    return BAR.splitAsStream(label).map(String::strip).filter(part -> !part.isEmpty()).toList();
  }

  /**
   * The classes of a multi-label bag, without any that means "normal" and is not in {@code names}.
   */
  public static List<String> findings(Bag bag, List<String> names) {
    return parts(require(bag)).stream()
        .filter(label -> names.contains(label) || !soundsNormal(label))
        .toList();
  }

  /**
   * The classes of {@code data}: the normal one first and the rest sorted, or for multi-label data
   * the sorted findings.
   *
   * @param normalClass the normal class; if empty, the one whose name says so, else the lowest
   *     number, else the most frequent
   */
  public static List<String> classes(Dataset data, String normalClass) {
    boolean multiLabel = isMultiLabel(data);
    Map<String, Integer> counts = new HashMap<>();
    List<String> kept = multiLabel ? findingsThatSoundNormal(data) : List.of();
    for (Bag bag : data.bags()) {
      for (String label : multiLabel ? findings(bag, kept) : List.of(require(bag))) {
        counts.merge(label, 1, Integer::sum);
      }
    }
    List<String> names = new ArrayList<>(counts.keySet());
    names.sort(NATURAL);
    if (names.size() < 2) {
      throw new BadInputException(
          data.name() + ": expected at least two classes, found only one class: " + names);
    }
    if (names.size() > MAX_CLASSES) {
      throw new BadInputException(
          data.name() + ": expected at most " + MAX_CLASSES + " classes, found " + names.size());
    }
    if (!multiLabel) {
      String normal = normalClass.isEmpty() ? guessNormal(names, counts) : normalClass;
      int index = find(normal, names);
      if (index < 0) {
        throw Suggestions.unknown("normal-class", normal, names);
      }
      names.add(0, names.remove(index));
    }
    return List.copyOf(names);
  }

  /**
   * The same, in an order that follows from the names alone and not from how often each occurs:
   * where no name says that it is the normal class, the first in order is taken for it.
   */
  public static List<String> classesByName(Dataset data) {
    List<String> names =
        data.bags().stream().map(Labels::require).distinct().sorted(NATURAL).toList();
    return classes(
        data,
        normalByName(names)
            .or(() -> names.stream().filter(Labels::soundsNormal).findFirst())
            .orElse(names.get(0)));
  }

  /** 1 for each of the classes {@code names} that {@code bag} has, 0 for the others. */
  public static double[] indicators(Bag bag, List<String> names, boolean multiLabel) {
    double[] indicators = new double[names.size()];
    for (String label : multiLabel ? findings(bag, names) : List.of(require(bag))) {
      indicators[indexOf(bag, label, names)] = 1;
    }
    return indicators;
  }

  /** A label such as "other" or "nonspecific" is a finding if it stands beside another. */
  private static List<String> findingsThatSoundNormal(Dataset data) {
    Set<String> normal = new TreeSet<>();
    Set<String> accompanied = new TreeSet<>();
    data.bags().stream()
        .map(Labels::require)
        .distinct()
        .map(Labels::parts)
        .forEach(
            parts ->
                parts.stream()
                    .filter(Labels::soundsNormal)
                    .forEach(label -> (parts.size() > 1 ? accompanied : normal).add(label)));
    List<String> kept =
        accompanied.stream()
            .filter(label -> MAYBE_FINDING.matcher(plain(label)).matches())
            .toList();
    normal.addAll(accompanied);
    kept.forEach(normal::remove);
    if (normal.size() > 1 || accompanied.size() > kept.size()) {
      Warnings.warn(
          data.name()
              + ": taking the labels "
              + normal
              + " to mean no finding; to keep one as a class, rename it with --classes");
    }
    return kept;
  }

  /** The index in {@code names} of a label of {@code bag}; see {@link #find}. */
  public static int indexOf(Bag bag, String label, List<String> names) {
    int index = find(label, names);
    if (index < 0) {
      throw new BadInputException(
          "bag " + bag.id() + ": expected one of the labels " + names + ", found '" + label + "'");
    }
    return index;
  }

  /**
   * The index of {@code label} in {@code names}, or -1. Failing an exact match, another spelling of
   * the same number counts, and with two classes 0/1, -1/+1, true/false and yes/no are the same.
   */
  public static int find(String label, List<String> names) {
    int exact = names.indexOf(label);
    if (exact >= 0) {
      return exact;
    }
    boolean yesOrNo =
        names.size() == 2
            && names.stream().anyMatch(name -> isIn(YES, name))
            && names.stream().anyMatch(name -> isIn(NO, name));
    for (int i = 0; i < names.size(); i++) {
      String name = names.get(i);
      boolean sameNumber =
          number(label).isPresent()
              && number(name).isPresent()
              && new BigDecimal(label).compareTo(new BigDecimal(name)) == 0;
      boolean sameAnswer =
          (isIn(YES, label) && isIn(YES, name)) || (isIn(NO, label) && isIn(NO, name));
      if (sameNumber || (yesOrNo && sameAnswer)) {
        return i;
      }
    }
    return -1;
  }

  private static boolean isIn(Set<String> spellings, String label) {
    return spellings.contains(plain(label));
  }

  private static String plain(String label) {
    double value = number(label).orElse(Double.NaN);
    return value == Math.rint(value) ? Long.toString((long) value) : label.toLowerCase(Locale.ROOT);
  }

  private static boolean soundsNormal(String label) {
    return NORMAL.matcher(plain(label)).matches();
  }

  private static Optional<String> normalByName(List<String> names) {
    List<String> named = names.stream().filter(Labels::soundsNormal).toList();
    if (named.size() == 1) {
      return Optional.of(named.get(0));
    }
    List<String> baseline = names.stream().filter(BASELINE.asMatchPredicate()).toList();
    if (named.isEmpty() && baseline.size() == 1) {
      return Optional.of(baseline.get(0));
    }
    boolean numbers = names.stream().allMatch(name -> number(name).isPresent());
    return numbers ? Optional.of(names.get(0)) : Optional.empty();
  }

  private static String guessNormal(List<String> names, Map<String, Integer> counts) {
    Optional<String> byName = normalByName(names);
    if (byName.isPresent()) {
      return byName.get();
    }
    List<String> named = names.stream().filter(Labels::soundsNormal).toList();
    String commonest =
        (named.isEmpty() ? names : named)
            .stream()
                .max(Comparator.comparingInt(name -> counts.getOrDefault(name, 0)))
                .orElseThrow();
    Warnings.warn(
        "taking the most frequent class, '"
            + commonest
            + "', as the normal one; name another with --set normal-class=NAME");
    return commonest;
  }
}
