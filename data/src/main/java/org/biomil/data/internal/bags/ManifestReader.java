package org.biomil.data.internal.bags;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.ReadOptions;
import org.biomil.data.Recording;
import org.biomil.data.Recordings;
import org.biomil.data.Segment;
import org.biomil.data.internal.labels.AnnotationTypes;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.table.NumberParser;
import org.biomil.data.internal.table.Row;
import org.biomil.data.internal.table.Table;

/** Reads a table in which each row is a stretch of a recording. */
final class ManifestReader {
  /** How far, in seconds, a rounded end may lie beyond the recording. */
  private static final double ROUNDING = 0.01;

  private final Table table;
  private final ReadOptions options;
  private final ListedFiles files;
  private final ManifestColumns columns;
  private final Map<Path, Recording> recordings = new HashMap<>();
  private final Map<Path, Supplier<AnnotationTypes>> references = new HashMap<>();
  private final Map<String, Long> lineOfId = new HashMap<>();
  private boolean warnedOfRate;

  ManifestReader(Table table, ColumnNames names, ReadOptions options) {
    this.table = table;
    this.options = options;
    files = new ListedFiles(table.file());
    columns = new ManifestColumns(table, names, files);
  }

  List<Bag> read() {
    TimeCells.skipUnits(table);
    List<Bag> bags = new ArrayList<>();
    for (Row row = columns.next(); row != null; row = columns.next()) {
      bags.add(bag(row, bags.size() + 1));
    }
    return LabelSpellings.apply(
        table.file().toString(),
        bags,
        table.suggestsDecimalCommas(),
        bag -> "line " + lineOfId.get(bag.id()));
  }

  private Bag bag(Row row, int number) {
    if (text(row, "file").isEmpty()) {
      throw table.unexpected(row, columns.of("file"), "the path of a recording");
    }
    String name = text(row, "id").isEmpty() ? Integer.toString(number) : text(row, "id");
    Long earlier = lineOfId.putIfAbsent(name, row.line());
    if (earlier != null) {
      throw table.error(row, "the id " + Table.show(name) + " is already used on line " + earlier);
    }
    double from = seconds(row, "start", 0);
    double to = seconds(row, "end", from + seconds(row, "duration", Double.NaN));
    double rate = rate(row);
    try {
      Segment segment = segment(open(files.find(text(row, "file")), rate), from, to);
      return described(Bag.of(name, segment).withNotes(columns.notes().of(row)), row);
    } catch (BadInputException e) {
      throw new BadInputException(table.file() + ": line " + row.line() + ": " + e.getMessage(), e);
    }
  }

  private String text(Row row, String role) {
    return row.text(columns.of(role));
  }

  private double seconds(Row row, String role, double absent) {
    return TimeCells.read(table, row, columns.of(role), absent);
  }

  /** The row's sampling rate, or NaN. A column of that name with words in it is another matter. */
  private double rate(Row row) {
    String cell = text(row, "rate");
    String number = cell.replaceFirst("(?i)\\s*hz$", "");
    if (!NumberParser.isNumber(number)) {
      return Double.NaN;
    }
    return number.equals(cell)
        ? table.number(row, columns.of("rate"))
        : NumberParser.EITHER.parse(number);
  }

  private Recording open(Path file, double rate) {
    Recording recording =
        recordings.computeIfAbsent(
            file, f -> Recordings.open(f, rate > 0 ? options.withRate(rate) : options));
    if (rate > 0 && options.rate().orElse(rate) != rate) {
      Warnings.warn(table.file() + ": its column of rates is used in place of --rate where filled");
    }
    boolean differs =
        rate > 0
            && recording.channels().stream().noneMatch(c -> Math.abs(c.rate() / rate - 1) < 0.01);
    if (differs && !warnedOfRate) {
      warnedOfRate = true;
      Warnings.warn(
          "%s: not using the rate of %s Hz for %s, as another is stated in that file or an earlier row"
              .formatted(table.file(), (float) rate, file.getFileName()));
    }
    return recording;
  }

  private Bag described(Bag bare, Row row) {
    String label = LabelSpellings.stated(text(row, "label"));
    String person = ColumnSynonyms.stated(text(row, "subject"));
    Bag bag = label.isEmpty() ? bare : bare.withLabel(label);
    bag = person.isEmpty() ? bag : bag.withSubject(person);
    Recording recording = bare.segment().recording();
    if (!ColumnSynonyms.stated(text(row, "beats")).isEmpty()) {
      Supplier<AnnotationTypes> marks = reference(text(row, "beats"), recording);
      bag = bag.withBeats(() -> marks.get().beats()).withEpisodes(() -> marks.get().episodes());
    }
    if (!ColumnSynonyms.stated(text(row, "episodes")).isEmpty()) {
      Supplier<AnnotationTypes> marks = reference(text(row, "episodes"), recording);
      bag = bag.withEpisodes(() -> marks.get().episodes());
    }
    return bag;
  }

  private Supplier<AnnotationTypes> reference(String name, Recording recording) {
    return references.computeIfAbsent(
        files.find(name), path -> AnnotationFiles.onDemand(path, recording));
  }

  private static Segment segment(Recording recording, double from, double to) {
    if (recording.channels().isEmpty()) {
      throw new BadInputException(recording.name() + " holds annotations only, and no signal");
    }
    double length = recording.duration();
    if (from >= length || to > length + ROUNDING) {
      throw new BadInputException(
          "%s lasts %s s; expected 'start' and 'end' in seconds within it, found %s"
              .formatted(recording.name(), (float) length, from >= length ? from : to));
    }
    return new Segment(recording, from, Double.isNaN(to) ? length : Math.min(to, length));
  }
}
