package org.biomil.data.internal.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.CharBuffer;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.biomil.data.BadInputException;
import org.jspecify.annotations.Nullable;

/** The rows of delimited text. */
final class TextRows implements RowSource {
  private static final int SAMPLE = 1 << 18;
  private static final int MAX_CELL = 100_000;
  private static final int MAX_LINE = 32_000_000;

  private final Path file;
  private final BufferedReader text;
  private final char delimiter;
  private final Iterator<CsvRecord> records;
  private final long skipped;
  private long line;

  TextRows(Path file) throws IOException {
    this(file, 0, Optional.empty());
  }

  /** The rows below the first {@code skipped} lines, with a delimiter that may be known. */
  TextRows(Path file, long skipped, Optional<Character> known) throws IOException {
    this.file = file;
    this.skipped = skipped;
    line = skipped;
    text = TextFiles.openBelow(file, skipped);
    String sample = known.isPresent() ? "" : sample(text);
    delimiter = known.orElseGet(() -> Delimiters.detect(sample));
    if (delimiter == ',') {
      Delimiters.warnOfTenths(file, sample);
    }
    records =
        CsvReader.builder()
            .fieldSeparator(delimiter)
            .skipEmptyLines(false)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .trimWhitespacesAroundQuotes(delimiter != Delimiters.SPACES && delimiter != '\t')
            .maxBufferSize(4 * MAX_CELL)
            .build(
                CsvRecordHandler.builder()
                    .maxRecordSize(MAX_LINE)
                    .maxFieldSize(MAX_CELL)
                    .maxFields(Table.MAX_COLUMNS)
                    .build(),
                text)
            .iterator();
  }

  private static String sample(BufferedReader text) throws IOException {
    CharBuffer sample = CharBuffer.allocate(SAMPLE);
    text.mark(SAMPLE + 1);
    int count = 0;
    while (count >= 0 && sample.hasRemaining()) {
      count = text.read(sample);
    }
    text.reset();
    return sample.flip().toString();
  }

  @Override
  public @Nullable Row next() throws IOException {
    try {
      if (!records.hasNext()) {
        return null;
      }
      CsvRecord record = records.next();
      line = skipped + record.getStartingLineNumber();
      List<String> cells = record.getFields();
      checkQuoteClosed(cells.get(cells.size() - 1));
      if (delimiter == Delimiters.SPACES) {
        cells =
            cells.get(0).startsWith("#")
                ? List.of(String.join(" ", cells))
                : cells.stream().filter(cell -> !cell.isEmpty()).toList();
      }
      return new Row(line, cells.toArray(new String[0]));
    } catch (UncheckedIOException e) {
      throw e.getCause();
    } catch (CsvParseException e) {
      throw new BadInputException(file + ": line " + (line + 1) + ": " + explain(e), e);
    }
  }

  /** An open quote swallows the rest of the file into the last cell. */
  private void checkQuoteClosed(String last) {
    if (last.indexOf('\n') >= 0
        && last.indexOf(delimiter, last.indexOf('\n')) >= 0
        && !records.hasNext()
        && (last.lines().skip(1).allMatch(l -> l.isBlank() || l.indexOf(delimiter) >= 0)
            || last.endsWith("\n "))) {
      throw new BadInputException(file, "line " + line + ": a quote (\") is never closed");
    }
  }

  private static String explain(CsvParseException e) {
    Throwable cause = e.getCause() == null ? e : e.getCause();
    return String.valueOf(cause.getMessage()).contains("quote:")
        ? "text follows a closing quote; write a quote inside a quoted cell as \"\""
        : "expected at most %s columns, %s characters in a cell and %s in a line; is a quote open?"
            .formatted(Table.MAX_COLUMNS, MAX_CELL, MAX_LINE);
  }

  @Override
  public NumberParser usualNumbers() {
    return delimiter == ';' ? NumberParser.EITHER : NumberParser.POINT;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
