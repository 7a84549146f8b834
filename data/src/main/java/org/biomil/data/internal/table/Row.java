package org.biomil.data.internal.table;

import java.util.Arrays;
import java.util.List;

/** One row of a table. Cells are trimmed, and columns count from 0. */
public final class Row {
  private final long line;
  private final String[] cells;

  /** Takes over {@code cells}, which start on {@code line} of their file. */
  Row(long line, String[] cells) {
    this.line = line;
    this.cells = cells;
    Arrays.setAll(cells, i -> FormulaEscaping.unescape(trim(cells[i])));
  }

  /** The line of the file, or row of the sheet, from 1. */
  public long line() {
    return line;
  }

  /** The number of cells, empty ones included. */
  public int size() {
    return cells.length;
  }

  /** The number of cells up to the last that is filled. */
  public int extent() {
    int extent = cells.length;
    while (extent > 0 && cells[extent - 1].isEmpty()) {
      extent--;
    }
    return extent;
  }

  /** The text of a cell; empty beyond the end of the row. */
  public String text(int column) {
    return column >= 0 && column < cells.length ? cells[column] : "";
  }

  /** All cells. */
  public List<String> cells() {
    return List.of(cells);
  }

  /** The number of cells that are not empty. */
  public int filled() {
    return (int) Arrays.stream(cells).filter(cell -> !cell.isEmpty()).count();
  }

  private static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isBlank(text.charAt(from))) {
      from++;
    }
    while (from < to && isBlank(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  /** Spaces of any width, a stray byte-order mark, or the DOS end-of-file mark. */
  private static boolean isBlank(char c) {
    return c <= ' ' || (c >= 0xa0 && (Character.isSpaceChar(c) || c == 0xfeff || c == 0x200b));
  }
}
