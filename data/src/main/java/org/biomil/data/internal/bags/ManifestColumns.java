package org.biomil.data.internal.bags;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.table.Row;
import org.biomil.data.internal.table.Table;
import org.biomil.data.internal.table.TableHeader;
import org.jspecify.annotations.Nullable;

/** Which column of a manifest has which role, by its header or by what the user says. */
final class ManifestColumns {
  private static final Pattern OTHER_UNIT =
      Pattern.compile(
          "(start|begin|onset|end|stop|duration)(time)?(in)?"
              + "(ms|msec|milliseconds|samples?|idx|index|min|minutes|h|hours)");

  private static final List<String> RATE =
      List.of(
          "rate",
          "ratehz",
          "fs",
          "fshz",
          "samplerate",
          "sampleratehz",
          "samplingrate",
          "samplingratehz",
          "samplingfrequency",
          "samplingfrequencyhz");

  private final Table table;
  private final @Nullable TableHeader header;
  private final Map<String, Integer> columns = new LinkedHashMap<>();
  private NoteColumns notes = NoteColumns.NONE;

  /** Takes the header off {@code table}, if it has one. */
  ManifestColumns(Table table, ColumnNames names, ListedFiles files) {
    this.table = table;
    Row first = table.preview().get(0);
    int stated = first.cells().stream().map(TableHeader::key).toList().indexOf("file");
    if (names.listed().isEmpty() || (stated >= 0 && stated != names.listed().indexOf("file"))) {
      header = new TableHeader(table);
      findByName(header, names);
      return;
    }
    ColumnNames.OF_MANIFEST.forEach(role -> columns.put(role, names.position(role, table.width())));
    boolean titled = table.preview().size() > 1 && isHeader(first, files);
    header = titled ? new TableHeader(table) : null;
  }

  /** The column with {@code role}, or -1. */
  int of(String role) {
    return columns.getOrDefault(role, -1);
  }

  NoteColumns notes() {
    return notes;
  }

  /** The next row below the header. */
  @Nullable Row next() {
    return header == null ? table.next() : header.next();
  }

  /** A header lists no recording, and its label is no other row's. */
  private boolean isHeader(Row first, ListedFiles files) {
    String label = first.text(of("label"));
    boolean header =
        !files.has(first.text(of("file")))
            && !first.text(of("file")).matches("(?s).*(\\d|[./\\\\]).*")
            && (label.isEmpty()
                || table.preview().stream()
                    .skip(1)
                    .noneMatch(r -> r.text(of("label")).equals(label)));
    if (header
        && !TableHeader.mentions(first, ColumnSynonyms.LABEL)
        && !TableHeader.mentions(first, ColumnSynonyms.FILE)) {
      Warnings.warn(table.file() + ": taking line " + first.line() + " as a header");
    }
    return header;
  }

  private void findByName(TableHeader header, ColumnNames names) {
    Map<String, List<String>> usual = new LinkedHashMap<>();
    usual.put("file", ColumnSynonyms.FILE);
    usual.put("label", ColumnSynonyms.LABEL);
    usual.put("subject", ColumnSynonyms.SUBJECT);
    usual.put("start", TimeCells.names("start", "starttime", "begin", "onset"));
    usual.put("end", TimeCells.names("end", "endtime", "stop"));
    usual.put("rate", RATE);
    List.of("id", "beats", "episodes").forEach(role -> usual.put(role, List.of(role)));
    usual.forEach((role, keys) -> columns.put(role, names.find(table, header, role, keys)));
    if (names.has("duration") || (of("start") >= 0 && of("end") < 0)) {
      columns.put("duration", names.find(table, header, "duration", TimeCells.names("duration")));
    }
    notes = NoteColumns.ofManifest(header);
    checkOthers(header.row(), names.areNamed());
  }

  /** Whoever names the columns knows that the others are not used. */
  private void checkOthers(Row top, boolean chosen) {
    List<String> ignored = new ArrayList<>();
    for (int c = 0; c < table.width(); c++) {
      String name = top.text(c);
      if (columns.containsValue(c) || notes.contains(c) || name.isEmpty()) {
        continue;
      }
      if ((of("start") < 0 || of("end") < 0)
          && OTHER_UNIT.matcher(TableHeader.key(name)).matches()) {
        throw table.unexpected(top, c, "'start' and 'end' in seconds");
      }
      ignored.add(name);
    }
    if (!ignored.isEmpty() && !chosen) {
      Warnings.warn(
          table.file()
              + ": ignoring the columns "
              + Table.show(String.join(", ", ignored))
              + "; a manifest has file, label, subject, muscle, start, end, id, beats, episodes and"
              + " rate, and --columns label=NAME gives another column such a role");
    }
  }
}
