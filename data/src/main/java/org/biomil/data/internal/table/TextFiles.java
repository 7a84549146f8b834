package org.biomil.data.internal.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.files.FileGuard;
import org.biomil.data.internal.signals.Gzip;

/** Opens text in whichever encoding it was saved, and unpacks it if it is gzip. */
public final class TextFiles {
  private static final int PROBE = 1024;
  private static final char BYTE_ORDER_MARK = '\ufeff';

  private TextFiles() {}

  /** The text of {@code file}, without any byte-order mark. */
  public static BufferedReader open(Path file) throws IOException {
    Charset charset = charset(file);
    InputStream bytes = Gzip.open(file);
    BufferedReader text =
        new BufferedReader(
            charset.equals(UTF_8)
                ? LenientUtf8.reader(file, bytes)
                : new InputStreamReader(bytes, charset));
    do {
      text.mark(1);
    } while (text.read() == BYTE_ORDER_MARK);
    text.reset();
    return text;
  }

  /** The text of {@code file} below its first {@code lines}. */
  static BufferedReader openBelow(Path file, long lines) throws IOException {
    BufferedReader text = open(file);
    try {
      int c = 0;
      for (long skipped = 0; skipped < lines && c >= 0; ) {
        c = text.read();
        if (c == '\r') {
          text.mark(1);
          if (text.read() != '\n') {
            text.reset();
          }
        }
        skipped += c == '\r' || c == '\n' ? 1 : 0;
      }
      return text;
    } catch (IOException e) {
      text.close();
      throw e;
    }
  }

  /** The first bytes of {@code file}, one character each, for recognising its format. */
  public static String start(Path file) {
    if (!Files.isRegularFile(file)) {
      String found = Files.isDirectory(file) ? "a folder" : "a pipe or device";
      throw new BadInputException(
          file, Files.exists(file) ? "expected a file, found " + found : "no such file");
    }
    FileGuard.input(file);
    try (InputStream in = Gzip.open(file)) {
      return new String(in.readNBytes(PROBE), ISO_8859_1);
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  /** A failure to read {@code file}, in a user's words. */
  public static BadInputException unreadable(Path file, IOException e) {
    String cause = e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
    return new BadInputException(file + ": cannot be read: " + cause, e);
  }

  private static Charset charset(Path file) {
    String start = start(file);
    if (start.startsWith("\u00ff\u00fe\0\0") || start.startsWith("\0\0\u00fe\u00ff")) {
      return Charset.forName("UTF-32");
    }
    if (start.startsWith("\u00ff\u00fe") || hasZeroInEachPair(start, 1)) {
      return UTF_16LE;
    }
    if (start.startsWith("\u00fe\u00ff") || hasZeroInEachPair(start, 0)) {
      return UTF_16BE;
    }
    if (start.startsWith("\u00d0\u00cf\u0011\u00e0")) {
      throw new BadInputException(
          file, "is an .xls or password-protected workbook; save it as plain .xlsx or CSV");
    }
    if (start.indexOf(0) >= 0) {
      throw new BadInputException(file, "expected a table of text, found binary data");
    }
    return UTF_8;
  }

  /** Whether the bytes look like mostly Latin UTF-16 whose high byte is at {@code offset}. */
  private static boolean hasZeroInEachPair(String bytes, int offset) {
    int latin = 0;
    for (int i = 0; i + 1 < bytes.length(); i += 2) {
      if (bytes.charAt(i + offset) == 0 && bytes.charAt(i + 1 - offset) >= '\t') {
        latin++;
      }
    }
    return latin > bytes.length() / 3;
  }
}
