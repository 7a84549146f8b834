package org.biomil.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.file.Path;
import java.util.Locale;

/** Writes small EDF+ files from the format's description. */
final class EdfBytes {
  static final String EVENING = "24.04.8922.13.00";

  private EdfBytes() {}

  /** A flat signal at 1 Hz. */
  static Path signal(Path file, int seconds) {
    return write(file, EVENING, "", seconds, "EEG Fpz-Cz", "\0\0".repeat(seconds));
  }

  /** A file of nothing but {@code annotations}, as Sleep-EDF's hypnograms are. */
  static Path hypnogram(Path file, String start, Annotation... annotations) {
    StringBuilder lists = new StringBuilder("+0\24\24\0");
    for (Annotation a : annotations) {
      lists.append("+" + a.time() + "\25" + a.duration() + "\24" + a.label() + "\24\0");
    }
    lists.append("\0".repeat(lists.length() % 2));
    return write(file, start, "EDF+C", 0, "EDF Annotations", lists.toString());
  }

  private static Path write(
      Path file, String start, String variant, int seconds, String label, String record) {
    String header =
        String.format(
            Locale.ROOT,
            "%-8s%-160s%-16s%-8s%-44s%-8s%-8s%-4s%-96s%-8s%-8s%-8s%-8s%-88s%-40s",
            0,
            "",
            start,
            512,
            variant,
            1,
            seconds,
            1,
            label,
            "uV",
            -200,
            200,
            -2048,
            2047,
            record.length() / 2);
    return Signals.write(file, (header + record).getBytes(ISO_8859_1));
  }
}
