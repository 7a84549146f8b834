package org.biomil.data.internal.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.biomil.data.BadInputException;

/** Refuses a workbook that would expand beyond reason, whatever sizes it declares. */
final class WorkbookLimits {
  private static final int MAX_PARTS = 10_000;
  private static final int MAX_RATIO = 200;
  private static final long MAX_BYTES = 1L << 30;

  /** Parts other than sheets, such as the shared text, are held in memory. */
  private static final long MAX_PART_BYTES = 64L << 20;

  private static final int MAX_ROW_BYTES = 4 << 20;
  private static final Pattern BEYOND_LAST_COLUMN = Pattern.compile(" r=[\"'][$A-Za-z]{4}");

  private WorkbookLimits() {}

  /** Unpacks {@code file} without keeping it, and tells whether it has cell styles. */
  static boolean check(Path file) throws IOException {
    long room = Math.min(MAX_BYTES, MAX_ROW_BYTES + MAX_RATIO * Files.size(file));
    try (ZipFile zip = ZipFile.builder().setPath(file).get()) {
      List<ZipArchiveEntry> parts = Collections.list(zip.getEntries());
      if (parts.size() > MAX_PARTS || zip.getEntry("[Content_Types].xml") == null) {
        throw new BadInputException(file, "expected text or an .xlsx workbook, found an archive");
      }
      for (ZipArchiveEntry part : parts) {
        boolean sheet = part.getName().matches(".*worksheets/[^/]+");
        try (InputStream in = zip.getInputStream(part)) {
          room -= measure(file, in, sheet, sheet ? room : Math.min(room, MAX_PART_BYTES));
        }
      }
      return zip.getEntry("xl/styles.xml") != null;
    }
  }

  private static long measure(Path file, InputStream in, boolean sheet, long room)
      throws IOException {
    long size = 0;
    for (byte[] bytes = in.readNBytes(MAX_ROW_BYTES);
        bytes.length > 0;
        bytes = in.readNBytes(MAX_ROW_BYTES)) {
      size += bytes.length;
      String xml = sheet ? new String(bytes, StandardCharsets.ISO_8859_1) : "";
      boolean endlessRow = xml.length() == MAX_ROW_BYTES && !xml.contains("row");
      if (size > room || endlessRow || BEYOND_LAST_COLUMN.matcher(xml).find()) {
        throw new BadInputException(
            file,
            "expands beyond the limits for a workbook (%s times its size, 1 GB, 4 MB a row); save it as CSV"
                .formatted(MAX_RATIO));
      }
    }
    return size;
  }
}
