package org.biomil.data.internal.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.biomil.data.internal.files.AtomicFiles;
import org.jspecify.annotations.Nullable;

/** Writes UTF-8 CSV that does not depend on the locale and is safe to open in a spreadsheet. */
public final class CsvWriter {
  private final Writer out;
  private final StringBuilder line = new StringBuilder();

  private CsvWriter(Writer out) {
    this.out = out;
  }

  /** Replaces {@code file}, atomically, by the header and whatever {@code rows} writes. */
  public static void write(Path file, List<String> header, Consumer<CsvWriter> rows) {
    AtomicFiles.writeText(
        file,
        out -> {
          try {
            CsvWriter writer = new CsvWriter(out);
            writer.row(header.toArray());
            rows.accept(writer);
          } catch (UncheckedIOException e) {
            throw e.getCause();
          }
        });
  }

  /** Writes one row. Numbers keep the precision of their type; NaN and null are left empty. */
  public void row(@Nullable Object... cells) {
    line.setLength(0);
    for (int i = 0; i < cells.length; i++) {
      line.append(i == 0 ? "" : ",").append(format(cells[i]));
    }
    try {
      out.append(line.isEmpty() ? "\"\"" : line).append('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String format(@Nullable Object cell) {
    if (cell instanceof Double || cell instanceof Float) {
      return Double.isNaN(((Number) cell).doubleValue()) ? "" : decimal(cell.toString());
    }
    if (cell instanceof Number) {
      return cell.toString();
    }
    return cell == null ? "" : quote(FormulaEscaping.escape(cell.toString()));
  }

  /** Drops a needless ".0" and an exponent of one digit. */
  private static String decimal(String digits) {
    if (digits.endsWith(".0")) {
      return digits.substring(0, digits.length() - 2);
    }
    int exponent = digits.indexOf('E');
    return exponent >= 0 && Math.abs(Integer.parseInt(digits.substring(exponent + 1))) < 10
        ? new BigDecimal(digits).stripTrailingZeros().toPlainString()
        : digits;
  }

  /** Also quotes the delimiters of other locales, where a spreadsheet would split the cell. */
  private static String quote(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (",\"\r\n;\t".indexOf(text.charAt(i)) >= 0) {
        return '"' + text.replace("\"", "\"\"") + '"';
      }
    }
    return text;
  }
}
