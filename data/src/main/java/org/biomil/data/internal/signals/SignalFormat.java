package org.biomil.data.internal.signals;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.biomil.data.BadInputException;
import org.biomil.data.ReadOptions;
import org.biomil.data.internal.FileGuard;
import org.biomil.data.internal.csv.SignalTable;
import org.biomil.data.internal.edf.EdfRecording;
import org.biomil.data.internal.mat.MatSignals;
import org.biomil.data.internal.wfdb.Wfdb;

/** The formats of signal files, and how each is recognised. */
public enum SignalFormat {
  WFDB,
  EDF,
  WAV,
  NPY,
  /** May hold bags instead. */
  MAT,
  /** Any text or workbook; may be a manifest or a bag table instead. */
  TABLE,
  /** Binary data of another kind, such as a WFDB annotation file. */
  UNKNOWN;

  private static final int MAGIC_BYTES = 256;
  private static final Set<String> TEXT = Set.of("csv", "tsv", "txt", "xlsx");

  /** The format of {@code file}: by its first bytes, by a WFDB header, or by its extension. */
  public static SignalFormat of(Path file) {
    Path path = file.toAbsolutePath().normalize();
    String start =
        Files.isRegularFile(path)
            ? new String(Bytes.head(path, MAGIC_BYTES), StandardCharsets.ISO_8859_1)
            : "";
    if (start.matches("(?s)(0 {7}|\u00ffBIOSEMI)[^\n]{244}[ \\d\0]{4}")) {
      return EDF;
    }
    if (wfdbHeader(path).isPresent()) {
      return WFDB;
    }
    if (start.matches("(?s)(RIFF|RF64).{4}WAVE.*")) {
      return WAV;
    }
    if (start.startsWith("\u0093NUMPY")) {
      return NPY;
    }
    return start.matches("(?s)MATLAB \\d\\.\\d MAT-file.*") ? MAT : byExtension(path);
  }

  /** Opens {@code file} with the reader of its format. */
  public static StoredRecording open(Path file, ReadOptions options) {
    StoredRecording recording = read(file.toAbsolutePath().normalize(), options);
    FileGuard.recording(recording::files);
    return recording;
  }

  private static StoredRecording read(Path path, ReadOptions options) {
    return switch (of(path)) {
      case WFDB -> Wfdb.open(wfdbHeader(path).orElseThrow());
      case EDF -> new EdfRecording(path);
      case WAV -> WavFiles.open(path);
      case NPY -> NpyFiles.open(path, options);
      case MAT -> MatSignals.open(path, options);
      case TABLE -> SignalTable.open(path, options);
      case UNKNOWN -> throw unknown(path);
    };
  }

  /** Whether {@code file} is named as a table is. */
  public static boolean hasTableExtension(Path file) {
    return TEXT.contains(extension(file));
  }

  private static SignalFormat byExtension(Path path) {
    return switch (extension(path)) {
      case "edf", "bdf" -> EDF;
      case "wav" -> WAV;
      case "npy", "npz" -> NPY;
      case "mat" -> MAT;
      default ->
          !hasTableExtension(path) && Files.isRegularFile(path) && isBinary(path) ? UNKNOWN : TABLE;
    };
  }

  private static Optional<Path> wfdbHeader(Path path) {
    String extension = extension(path);
    if (extension.equals("hea")) {
      return Optional.of(path);
    }
    if (hasTableExtension(path)) {
      return Optional.empty();
    }
    return Wfdb.headerOf(path)
        .filter(
            header ->
                (Wfdb.stem(header).equals(String.valueOf(path.getFileName()))
                        && !Files.isRegularFile(path))
                    || extension.equals("dat")
                    || Wfdb.lists(header, path));
  }

  private static BadInputException unknown(Path path) {
    if (extension(path).equals("dat")) {
      return new BadInputException(
          path, "a WFDB signal file needs its header, and " + Wfdb.stem(path) + ".hea is missing");
    }
    return new BadInputException(
        path,
        "is not a recording; "
            + Wfdb.headerOf(path)
                .map(header -> "for the record and its annotations, name " + header.getFileName())
                .orElse("expected WFDB, EDF, BDF, CSV, TSV, MAT, .npy or WAV"));
  }

  /** Text has no control characters but line ends and tabs, and in UTF-16 zeros. */
  private static boolean isBinary(Path path) {
    for (byte b : Bytes.head(path, 4 * MAGIC_BYTES)) {
      if (b > 0 && b < ' ' && !Character.isWhitespace(b)) {
        return true;
      }
    }
    return false;
  }

  private static String extension(Path path) {
    String name = String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT);
    return name.contains(".") ? name.substring(name.lastIndexOf('.') + 1) : "";
  }
}
