package org.biomil.data.internal.bags;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.ReadOptions;
import org.biomil.data.Recording;
import org.biomil.data.Recordings;
import org.biomil.data.Segment;
import org.biomil.data.internal.Marks;
import org.biomil.data.internal.Warnings;
import org.biomil.data.internal.table.Header;
import org.biomil.data.internal.table.Row;
import org.biomil.data.internal.table.Table;

/** Reads a table in which each row is a stretch of a recording. */
final class ManifestReader {
  private static final Pattern OTHER_UNIT =
      Pattern.compile(
          "(start|begin|onset|end|stop|duration)(time)?(in)?"
              + "(ms|msec|milliseconds|samples?|idx|index|min|minutes|h|hours)");

  /** How far, in seconds, a rounded end may lie beyond the recording. */
  private static final double ROUNDING = 0.01;

  private final Table table;
  private final ReadOptions options;
  private final Header header;
  private final int file;
  private final int label;
  private final int subject;
  private final int start;
  private final int end;
  private final int duration;
  private final int id;
  private final int beats;
  private final int episodes;
  private final NoteColumns notes;
  private final ListedFiles files;
  private final LabelSpellings labels = new LabelSpellings();
  private final Map<Path, Recording> recordings = new HashMap<>();
  private final Map<Path, Supplier<Marks>> references = new HashMap<>();
  private final Map<String, Long> lineOfId = new HashMap<>();

  ManifestReader(Table table, ReadOptions options) {
    this.table = table;
    this.options = options;
    header = new Header(table);
    file = header.find(Columns.FILE);
    label = header.find(Columns.LABEL);
    subject = header.find(Columns.SUBJECT);
    start = header.find(Seconds.names("start", "starttime", "begin", "onset"));
    end = header.find(Seconds.names("end", "endtime", "stop"));
    duration = start >= 0 && end < 0 ? header.find(Seconds.names("duration")) : -1;
    id = header.find(List.of("id"));
    beats = header.find(List.of("beats"));
    episodes = header.find(List.of("episodes"));
    notes = NoteColumns.ofManifest(header);
    files = new ListedFiles(table.file());

    checkOtherColumns();
  }

  List<Bag> read() {
    if (table.preview().stream().limit(1).anyMatch(ManifestReader::isUnits)) {
      table.next();
    }
    List<Bag> bags = new ArrayList<>();
    for (Row row = header.next(); row != null; row = header.next()) {
      bags.add(bag(row, bags.size() + 1));
    }
    return bags;
  }

  /** A row below the header that only says that times are in seconds. */
  private static boolean isUnits(Row row) {
    return row.cells().stream().map(Header::key).allMatch(Seconds.names("")::contains);
  }

  private void checkOtherColumns() {
    List<Integer> used = List.of(file, label, subject, start, end, duration, id, beats, episodes);
    List<String> ignored = new ArrayList<>();
    for (int c : IntStream.range(0, table.width()).filter(c -> !used.contains(c)).toArray()) {
      String name = header.row().text(c);
      if ((start < 0 || end < 0) && OTHER_UNIT.matcher(Header.key(name)).matches()) {
        throw table.unexpected(header.row(), c, "'start' and 'end' in seconds");
      }
      if (!name.isEmpty() && !notes.contains(c)) {
        ignored.add(name);
      }
    }
    if (!ignored.isEmpty()) {
      Warnings.warn(
          table.file()
              + ": ignoring the columns "
              + Table.show(String.join(", ", ignored))
              + "; a manifest has file, label, subject, muscle, start, end, id, beats and episodes");
    }
  }

  private Bag bag(Row row, int number) {
    if (row.text(file).isEmpty()) {
      throw table.unexpected(row, file, "the path of a recording");
    }
    String name = row.text(id).isEmpty() ? Integer.toString(number) : row.text(id);
    Long earlier = lineOfId.putIfAbsent(name, row.line());
    if (earlier != null) {
      throw table.error(row, "the id " + Table.show(name) + " is already used on line " + earlier);
    }
    double from = Seconds.read(table, row, start, 0);
    double to =
        Seconds.read(table, row, end, from + Seconds.read(table, row, duration, Double.NaN));
    try {
      Recording recording =
          recordings.computeIfAbsent(files.find(row.text(file)), f -> Recordings.open(f, options));
      return described(Bag.of(name, segment(recording, from, to)).withNotes(notes.of(row)), row);
    } catch (BadInputException e) {
      throw new BadInputException(table.file() + ": line " + row.line() + ": " + e.getMessage(), e);
    }
  }

  private Bag described(Bag bare, Row row) {
    String text = labels.of(row.text(label));
    String person = Columns.stated(row.text(subject));
    Bag bag = text.isEmpty() ? bare : bare.withLabel(text);
    bag = person.isEmpty() ? bag : bag.withSubject(person);
    Recording recording = bare.segment().recording();
    if (!Columns.stated(row.text(beats)).isEmpty()) {
      Supplier<Marks> marks = reference(row.text(beats), recording);
      bag = bag.withBeats(() -> marks.get().beats()).withEpisodes(() -> marks.get().episodes());
    }
    if (!Columns.stated(row.text(episodes)).isEmpty()) {
      Supplier<Marks> marks = reference(row.text(episodes), recording);
      bag = bag.withEpisodes(() -> marks.get().episodes());
    }
    return bag;
  }

  private Supplier<Marks> reference(String name, Recording recording) {
    return references.computeIfAbsent(
        files.find(name), path -> AnnotationFiles.onDemand(path, recording));
  }

  private static Segment segment(Recording recording, double from, double to) {
    double length = recording.duration();
    if (from >= length || to > length + ROUNDING) {
      throw new BadInputException(
          "%s lasts %s s; expected 'start' and 'end' in seconds within it, found %s"
              .formatted(recording.name(), (float) length, from >= length ? from : to));
    }
    return new Segment(recording, from, Double.isNaN(to) ? length : Math.min(to, length));
  }
}
