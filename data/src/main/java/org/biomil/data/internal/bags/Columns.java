package org.biomil.data.internal.bags;

import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The names that people give the columns of manifests and bag tables, the best first. */
final class Columns {
  static final List<String> FILE =
      List.of("file", "filename", "filepath", "path", "recording", "record");
  static final List<String> BAG = List.of("bag", "bagid", "bagname");
  static final List<String> LABEL =
      List.of("label", "baglabel", "labels", "class", "classlabel", "target");
  static final List<String> SUBJECT =
      List.of("subject", "subjectid", "patient", "patientid", "participant", "participantid");

  private static final Set<String> UNKNOWN = Set.of("", "?", "na", "n/a", "#n/a", "nan", "null");

  private Columns() {}

  /** The text of a label or subject cell, or empty text if it says that there is none. */
  static String stated(String cell) {
    return cell.length() <= 4 && UNKNOWN.contains(cell.toLowerCase(Locale.ROOT)) ? "" : cell;
  }
}
