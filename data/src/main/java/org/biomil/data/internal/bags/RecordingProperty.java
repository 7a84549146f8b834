package org.biomil.data.internal.bags;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.biomil.data.BadInputException;
import org.biomil.data.Recording;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.table.Table;
import org.biomil.data.internal.table.TableHeader;
import org.biomil.data.internal.wfdb.Wfdb;

/**
 * A label or subject that holds for a whole recording: the name of its {@code folder}, a comment in
 * its header ({@code hea:Dx}), or a part of its name ({@code name:REGEX}).
 */
final class RecordingProperty {
  /** Where the PhysioNet Challenges of 2020 and 2021 keep their diagnoses. */
  static final RecordingProperty DIAGNOSES = parse("hea:Dx").orElseThrow();

  /** Sleep-EDF's SC4ssN and ST7ssN, where N is the night, and BIDS's sub-01. */
  private static final Pattern KNOWN_SUBJECT =
      Pattern.compile("(?i)^((?:SC4|ST7)\\d\\d)[12][A-Z]\\w(?:[-.]|$)|^(sub-[A-Z0-9]+)_");

  private final String rule;
  private final Function<Recording, String> value;

  private RecordingProperty(String rule, Function<Recording, String> value) {
    this.rule = rule;
    this.value = value;
  }

  /** The property that {@code rule} names, if it names one. */
  static Optional<RecordingProperty> parse(String rule) {
    String[] parts = rule.strip().split(":", 2);
    String argument = parts.length > 1 ? parts[1].strip() : "";
    Function<Recording, String> value =
        switch (parts[0].toLowerCase(Locale.ROOT).replaceFirst("^\\.", "")) {
          case "folder" -> argument.matches("|[1-9]") ? r -> folder(r, argument) : null;
          case "hea" -> argument.isEmpty() ? null : r -> comment(r, argument);
          case "name" -> argument.isEmpty() ? null : partOfName(argument);
          default -> null;
        };
    return Optional.ofNullable(value).map(v -> new RecordingProperty(rule, v));
  }

  /** The person that the name of {@code recording} states by a public convention; or empty text. */
  static String knownSubject(Recording recording) {
    Matcher name = KNOWN_SUBJECT.matcher(fileName(recording));
    return name.find() ? name.group(name.group(1) == null ? 2 : 1) : "";
  }

  /** The value for {@code recording}; empty text if it has none. */
  String of(Recording recording) {
    return ColumnSynonyms.stated(value.apply(recording));
  }

  /** The value for each recording. Some may lack one, with a warning, but not all. */
  List<String> of(List<Recording> recordings) {
    List<String> values = recordings.stream().map(this::of).toList();
    long missing = values.stream().filter(String::isEmpty).count();
    if (missing > 0) {
      Recording first = recordings.get(values.indexOf(""));
      List<String> comments = rule.contains("hea:") ? Wfdb.comments(first) : List.of();
      String problem =
          "%s gives nothing for %s of %s recordings, such as %s%s"
              .formatted(
                  Table.show(rule),
                  missing,
                  values.size(),
                  first.name(),
                  comments.isEmpty()
                      ? ""
                      : ", whose comments are " + Table.show(String.join("; ", comments)));
      if (missing == values.size()) {
        throw new BadInputException(problem);
      }
      Warnings.warn(problem);
    }
    return values;
  }

  private static String folder(Recording recording, String levels) {
    Path path = Path.of(recording.name()).toAbsolutePath();
    int index = path.getNameCount() - 1 - (levels.isEmpty() ? 1 : Integer.parseInt(levels));
    return index < 0 ? "" : path.getName(index).toString();
  }

  /**
   * The text after {@code key} and a colon. Diagnoses are a list, whatever their codes look like.
   */
  private static String comment(Recording recording, String key) {
    for (String comment : Wfdb.comments(recording)) {
      String[] parts = comment.split("[:=]", 2);
      if (parts.length == 2 && TableHeader.key(parts[0]).equals(TableHeader.key(key))) {
        String text = parts[1].strip();
        if (text.equalsIgnoreCase("unknown")) {
          return "";
        }
        return TableHeader.key(key).equals("dx") ? text.replace(',', '|') : text;
      }
    }
    return "";
  }

  /** The first group of {@code regex} in a file's name or, without groups, the whole match. */
  private static Function<Recording, String> partOfName(String regex) {
    Pattern pattern;
    try {
      pattern = Pattern.compile(regex);
    } catch (PatternSyntaxException e) {
      throw new BadInputException(
          "expected a regular expression after name:, found "
              + Table.show(regex)
              + ": "
              + e.getDescription(),
          e);
    }
    return recording -> {
      Matcher match = pattern.matcher(Wfdb.stem(Path.of(recording.name())));
      String part = match.find() ? match.group(Math.min(1, match.groupCount())) : null;
      return part == null ? "" : part;
    };
  }

  private static String fileName(Recording recording) {
    return String.valueOf(Path.of(recording.name()).getFileName());
  }
}
