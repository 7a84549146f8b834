package org.biomil.data.internal.signals;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.biomil.data.Annotation;
import org.biomil.data.BadInputException;
import org.biomil.data.Channel;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.wfdb.Wfdb;

/** Describes a recording for {@code inspect}, as ordered maps of texts, numbers and lists. */
public final class RecordingSummary {
  /** Gaps are looked for in this many samples in all, which takes seconds. */
  private static final long SCANNED_SAMPLES = 1L << 29;

  private static final int CHUNK = 1 << 18;
  private static final int LABELS_SHOWN = 30;

  private RecordingSummary() {}

  /** Reads all of {@code recording}. Checksum mismatches and missing segments become warnings. */
  public static Map<String, Object> of(StoredRecording recording) {
    List<String> problems = recording.verify();
    problems.forEach(Warnings::warn);
    Map<String, Object> summary = new LinkedHashMap<>();
    summary.put("file", recording.name());
    summary.put("format", recording.format());
    summary.put("duration", recording.duration());
    List<Map<String, Object>> channels = new ArrayList<>();
    for (int c = 0; c < recording.channels().size(); c++) {
      channels.add(channel(recording, c, problems.isEmpty()));
    }
    summary.put("channels", channels);
    if (!channels.isEmpty()) {
      summary.putAll(recording.reading());
    }
    // Numbers put each comment on a line of its own.
    Map<String, String> comments = new LinkedHashMap<>();
    Wfdb.comments(recording).forEach(line -> comments.put("#" + (comments.size() + 1), line));
    if (!comments.isEmpty()) {
      summary.put("comments", comments);
    }
    Map<String, Object> annotations = new LinkedHashMap<>();
    recording.annotationSets().forEach((name, set) -> annotations.put(name, counts(set)));
    if (!annotations.isEmpty()) {
      summary.put("annotations", annotations);
    }
    return summary;
  }

  private static Map<String, Object> channel(StoredRecording recording, int c, boolean sound) {
    Channel channel = recording.channels().get(c);
    Map<String, Object> row = new LinkedHashMap<>();
    row.put("name", channel.name());
    row.put("unit", channel.unit());
    row.put("rate", channel.rate());
    row.put("samples", channel.samples());
    try {
      scan(recording, c, row);
    } catch (BadInputException e) {
      if (sound) {
        throw e;
      }
      Warnings.warn(String.valueOf(e.getMessage()));
    }
    return row;
  }

  private static void scan(StoredRecording recording, int c, Map<String, Object> row) {
    Channel channel = recording.channels().get(c);
    long end = Math.min(channel.samples(), SCANNED_SAMPLES / recording.channels().size());
    if (end < channel.samples()) {
      Warnings.warn(
          recording.name() + ": gaps and extremes are those of the first " + end + " samples");
    }
    long gaps = 0;
    long missing = 0;
    boolean inGap = false;
    double min = Double.POSITIVE_INFINITY;
    double max = Double.NEGATIVE_INFINITY;
    for (long at = 0; at < end; at += CHUNK) {
      for (double value : recording.read(c, at, (int) Math.min(CHUNK, end - at))) {
        gaps += Double.isNaN(value) && !inGap ? 1 : 0;
        inGap = Double.isNaN(value);
        missing += inGap ? 1 : 0;
        min = value < min ? value : min;
        max = value > max ? value : max;
      }
    }
    row.put("gaps", gaps);
    row.put("missing", missing);
    if (missing < end) {
      row.put("min", min);
      row.put("max", max);
    }
  }

  /** How often each label occurs, the commonest first. */
  private static Map<String, Long> counts(List<Annotation> annotations) {
    Map<String, Long> shown = new LinkedHashMap<>();
    annotations.stream()
        .collect(
            Collectors.groupingBy(Annotation::label, LinkedHashMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .forEach(
            e ->
                shown.merge(
                    shown.size() < LABELS_SHOWN ? e.getKey() : "(others)",
                    e.getValue(),
                    Long::sum));
    return shown;
  }
}
