package org.biomil.data.internal.bags;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.biomil.data.BadInputException;
import org.biomil.data.Recording;
import org.biomil.data.internal.edf.EdfRecording;
import org.biomil.data.internal.files.SiblingFiles;
import org.biomil.data.internal.signals.RecordingFormats;
import org.biomil.data.internal.signals.SignalFormat;
import org.biomil.data.internal.wfdb.Wfdb;
import org.biomil.data.internal.wfdb.WfdbAnnotations;

/**
 * Finds the annotation file that lies beside a recording. The names must match exactly, but for a
 * last word that says what a file holds: {@code night-PSG.edf} and {@code night-Hypnogram.edf}.
 */
final class CompanionFiles {
  private static final Pattern SIGNALS =
      Pattern.compile("(?i)[-_. ](psg|i?eeg|meg|ecg|emg|physio|signals?|raw)$");

  /** Sleep-EDF puts the scorer's initial in place of the recording's last character. */
  private static final Pattern SLEEP_EDF = Pattern.compile("((?:SC4|ST7)\\d{3}[A-Z])0");

  private final Map<Path, NavigableSet<String>> listings = new HashMap<>();

  /** The file of {@code recording} whose name ends in {@code ending}, such as {@code atr}. */
  Optional<Path> withEnding(Recording recording, String ending) {
    Path exact = WfdbAnnotations.fileOf(recording, ending);
    return Files.isRegularFile(exact)
        ? Optional.of(exact)
        : only(recording, Pattern.quote(ending), file -> true);
  }

  /** The EDF+ file that holds annotations of {@code recording} and no signal. */
  Optional<Path> hypnogram(Recording recording) {
    return only(
        recording,
        "\\p{L}[\\p{L}\\d_.-]*\\.[eb]df",
        file ->
            RecordingFormats.of(file) == SignalFormat.EDF
                && new EdfRecording(file).channels().isEmpty());
  }

  private Optional<Path> only(Recording recording, String ending, Predicate<Path> fits) {
    Path file = Path.of(recording.name());
    String base = SIGNALS.matcher(Wfdb.stem(file)).replaceFirst("");
    Matcher sleepEdf = SLEEP_EDF.matcher(base);
    String start = sleepEdf.matches() ? sleepEdf.group(1) : base;
    Pattern name =
        Pattern.compile(
            "(%s|%s%s)[-_. ](?i:%s)"
                .formatted(
                    Pattern.quote(Wfdb.stem(file)),
                    Pattern.quote(start),
                    sleepEdf.matches() ? "\\w" : "",
                    ending));
    NavigableSet<String> names =
        listings.computeIfAbsent(file.resolveSibling(""), SiblingFiles::list);
    List<Path> found =
        names.subSet(start, start + Character.MAX_VALUE).stream()
            .filter(name.asMatchPredicate())
            .map(file::resolveSibling)
            .filter(other -> !other.equals(file) && Files.isRegularFile(other))
            .filter(other -> !belongsToAnother(other, file, names) && fits.test(other))
            .toList();
    if (found.size() > 1) {
      throw new BadInputException(
          file,
          "has annotations in both %s and %s; give --label-from the end of one name as its source"
              .formatted(found.get(0).getFileName(), found.get(1).getFileName()));
    }
    return found.stream().findFirst();
  }

  /** Whether {@code night_b.hyp.edf} is that of {@code night_b.edf}, not of {@code night.edf}. */
  private static boolean belongsToAnother(
      Path companion, Path recording, NavigableSet<String> names) {
    String name = Wfdb.stem(companion);
    for (int end = Wfdb.stem(recording).length() + 1; end < name.length(); end++) {
      String base = name.substring(0, end);
      boolean taken =
          !Character.isLetterOrDigit(name.charAt(end))
              && names.subSet(base, base + Character.MAX_VALUE).stream()
                  .filter(other -> other.toLowerCase(Locale.ROOT).matches("(?s).*\\.([eb]df|hea)"))
                  .map(other -> SIGNALS.matcher(Wfdb.stem(Path.of(other))).replaceFirst(""))
                  .anyMatch(base::equals);
      if (taken) {
        return true;
      }
    }
    return false;
  }
}
