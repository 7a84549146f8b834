package org.biomil.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkbookTest {
  @TempDir Path folder;

  /** A bag table under a title, from column B on, on the second sheet. */
  static Path bagTable(Path folder) throws IOException {
    return write(
        folder,
        sheet -> {
          row(sheet, 0, "Motor units");
          row(sheet, 2, null, "Bag", "Label", "x", "y");
          row(sheet, 3, null, 7, true, 1.234, "2.5");
          row(sheet, 5, null, 8, false, 3e-9, -4);
          row(sheet, 6, null, 7, true, 5);
        });
  }

  @Test
  void readsABagTable() throws IOException {
    assertThat(BagTableTest.describe(Datasets.read(bagTable(folder)).bags()))
        .containsExactly("7 true [[1.234, 2.5], [5.0, NaN]]", "8 false [[3.0E-9, -4.0]]");
  }

  @Test
  void readsAManifestWithTimesOfDayAsSeconds() throws IOException {
    ManifestTest.record(folder.resolve("100"), 100);
    Path file =
        write(
            folder,
            sheet -> {
              row(sheet, 0, "file", "start", "end");
              row(sheet, 1, 100, 2.5, 70.0 / 86_400);
              sheet.style(1, 1).format("0.0\\ \\s").set();
              sheet.style(1, 2).format("[h]:mm:ss").set();
            });
    Segment segment = Datasets.read(file).bags().get(0).segment();
    assertThat(new Span(segment.start(), segment.end())).isEqualTo(new Span(2.5, 70));
  }

  @Test
  void readsASignalWhoseTimesPassMidnight() throws IOException {
    Path file = folder.resolve("night.xlsx");
    try (var out = Files.newOutputStream(file);
        Workbook workbook = new Workbook(out, "test", "1.0")) {
      Worksheet sheet = workbook.newWorksheet("Data");
      row(sheet, 0, "time", "a");
      for (int i = 1; i <= 5; i++) {
        row(sheet, i, 45_413 + (i - 3) / 86_400.0, i % 2);
        sheet.style(i, 0).format("yyyy-mm-dd hh:mm:ss").set();
      }
    }
    assertThat(Recordings.open(file).channels()).containsExactly(new Channel("a", "", 1, 5));
  }

  @Test
  void refusesAFeatureThatBecameADateOrWasNeverCalculated() throws IOException {
    Consumer<Worksheet> table =
        sheet -> {
          row(sheet, 0, "bag", "x");
          row(sheet, 1, "a", 45_413);
        };
    assertRefused(
        write(folder, table.andThen(sheet -> sheet.style(1, 1).format("d-mmm").set())),
        "line 2, column 2: expected a number, found '2024-05-01'");
    assertRefused(
        write(folder, table.andThen(sheet -> sheet.formula(1, 1, "1+1"))), "B2 has a formula");
  }

  @Test
  void refusesWorkbooksThatExpandBeyondTheLimits() throws IOException {
    assertRefused(archive("xl/sharedStrings.xml", "<si/>".repeat(4_000_000)), "beyond the limits");
    assertRefused(archive("xl/worksheets/s.xml", "<row><c r=\"ZZZZZZ1\"/>"), "beyond the limits");
    assertRefused(archive("word/document.xml", "<w/>"), "no .xlsx workbook");
  }

  private Path archive(String part, String content) throws IOException {
    Path file = folder.resolve("made.xlsx");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      zip.putNextEntry(new ZipEntry("[Content_Types].xml"));
      zip.write("<Types/>".getBytes(StandardCharsets.UTF_8));
      zip.putNextEntry(new ZipEntry(part));
      zip.write(content.getBytes(StandardCharsets.UTF_8));
    }
    return file;
  }

  private static void assertRefused(Path file, String message) {
    assertThatThrownBy(() -> Datasets.read(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  private static Path write(Path folder, Consumer<Worksheet> content) throws IOException {
    Path file = folder.resolve("book.xlsx");
    try (var out = Files.newOutputStream(file);
        Workbook workbook = new Workbook(out, "test", "1.0")) {
      workbook.newWorksheet("About").value(0, 0, "Recorded in May");
      content.accept(workbook.newWorksheet("Data"));
    }
    return file;
  }

  private static void row(Worksheet sheet, int row, Object... cells) {
    for (int c = 0; c < cells.length; c++) {
      if (cells[c] instanceof Number number) {
        sheet.value(row, c, number);
      } else if (cells[c] instanceof Boolean truth) {
        sheet.value(row, c, truth);
      } else if (cells[c] instanceof String text) {
        sheet.value(row, c, text);
      }
    }
  }
}
