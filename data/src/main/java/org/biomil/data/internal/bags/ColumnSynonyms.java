package org.biomil.data.internal.bags;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.biomil.data.internal.table.TableHeader;

/** The names that people give the columns of manifests and bag tables, the best first. */
final class ColumnSynonyms {
  static final List<String> FILE =
      List.of("file", "filename", "filepath", "path", "recording", "record");
  static final List<String> BAG = List.of("bag", "bagid", "bagname");
  static final List<String> LABEL =
      List.of("label", "baglabel", "labels", "class", "classlabel", "target");
  static final List<String> SUBJECT =
      List.of("subject", "subjectid", "patient", "patientid", "participant", "participantid");

  private static final Set<String> UNKNOWN = Set.of("", "?", "na", "n/a", "#n/a", "nan", "null");

  private static final Pattern BOOKKEEPING =
      Pattern.compile(
          "id|index|row(id|number)?|fold|unnamed\\d+|(instance|unit)(id|name|index|label|class)?");

  private ColumnSynonyms() {}

  /** Whether a column numbers the rows or gives the answer away, and so must not be learnt from. */
  static boolean isBookkeeping(String name) {
    String key = TableHeader.key(name);
    return BOOKKEEPING.matcher(key).matches()
        || Stream.of(BAG, LABEL, SUBJECT).anyMatch(keys -> keys.contains(key));
  }

  /** The text of a label or subject cell, or empty text if it says that there is none. */
  static String stated(String cell) {
    return cell.length() <= 4 && UNKNOWN.contains(cell.toLowerCase(Locale.ROOT)) ? "" : cell;
  }
}
