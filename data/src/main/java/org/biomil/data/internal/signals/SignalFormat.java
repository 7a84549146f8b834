package org.biomil.data.internal.signals;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import org.biomil.data.BadInputException;
import org.biomil.data.ReadOptions;
import org.biomil.data.Recording;
import org.biomil.data.internal.arrays.NpyFiles;
import org.biomil.data.internal.brainvision.BrainVisionFiles;
import org.biomil.data.internal.csv.SignalTable;
import org.biomil.data.internal.edf.EdfRecording;
import org.biomil.data.internal.files.FileGuard;
import org.biomil.data.internal.hdf5.Hdf5Files;
import org.biomil.data.internal.mat.MatSignals;
import org.biomil.data.internal.table.TextFiles;
import org.biomil.data.internal.wfdb.Wfdb;

/** The formats of signal files, and how each is recognised. */
public enum SignalFormat {
  WFDB,
  EDF,
  WAV,
  NPY,
  NPZ,
  /** Also MAT 7.3. */
  HDF5,
  BRAINVISION,
  /** May hold bags instead. */
  MAT,
  /** Any text or workbook; may be a manifest or a bag table instead. */
  TABLE,
  /** Binary data of another kind, such as a WFDB annotation file. */
  UNKNOWN;

  private static final Map<Recording, ReadOptions> OPTIONS =
      Collections.synchronizedMap(new WeakHashMap<>());
  private static final Set<String> TEXT = Set.of("csv", "tsv", "txt", "xlsx");

  /** The format of {@code file}: by its first bytes, by a WFDB header, or by its extension. */
  public static SignalFormat of(Path file) {
    Path path = file.toAbsolutePath().normalize();
    String start = Files.isRegularFile(path) ? TextFiles.start(path) : "";
    if (start.matches("(?s)(0 {7}|\u00ffBIOSEMI)[^\n]{244}[ \\d\0]{4}.*")) {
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
    if (start.matches("(?s)PK\3\4.{26}[^/]{1,200}?\\.npy.*")) {
      return NPZ;
    }
    if (start.matches("(?s)(.{512})?\u0089HDF\r\n.*")) {
      return HDF5;
    }
    if (BrainVisionFiles.headerOf(path, start).isPresent()) {
      return BRAINVISION;
    }
    return start.matches("(?s)MATLAB \\d\\.\\d MAT-file.*") ? MAT : byExtension(path);
  }

  /** Opens {@code file} with the reader of its format. */
  public static StoredRecording open(Path file, ReadOptions options) {
    StoredRecording recording = read(file.toAbsolutePath().normalize(), options);
    FileGuard.recording(recording::files);
    OPTIONS.put(recording, options);
    return recording;
  }

  /** The options that the file behind {@code recording} was opened with, to open it again. */
  public static ReadOptions optionsOf(Recording recording) {
    return recording instanceof ChannelView view
        ? optionsOf(view.source())
        : OPTIONS.getOrDefault(recording, ReadOptions.none());
  }

  private static StoredRecording read(Path path, ReadOptions options) {
    return switch (of(path)) {
      case WFDB -> Wfdb.open(wfdbHeader(path).orElseThrow());
      case EDF -> new EdfRecording(path);
      case WAV -> WavFiles.open(path);
      case NPY -> NpyFiles.open(path, options);
      case NPZ -> NpyFiles.openArchive(path, options);
      case HDF5 -> Hdf5Files.open(path, options);
      case BRAINVISION -> BrainVisionFiles.open(path);
      case MAT -> MatSignals.open(path, options);
      case TABLE -> {
        UnreadFormats.refuse(path);
        yield SignalTable.open(path, options);
      }
      case UNKNOWN -> {
        UnreadFormats.refuse(path);
        throw unknown(path);
      }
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
      case "npy" -> NPY;
      case "npz" -> NPZ;
      case "h5", "hdf5" -> HDF5;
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
                .orElse("expected WFDB, EDF, BDF, BrainVision, a table, MAT, HDF5, NumPy or WAV"));
  }

  /** Text has no control characters but line ends and tabs, and in UTF-16 zeros. */
  private static boolean isBinary(Path path) {
    return TextFiles.start(path)
        .chars()
        .anyMatch(c -> c > 0 && c < ' ' && !Character.isWhitespace(c));
  }

  /** The last extension but for {@code .gz}, in lower case. */
  static String extension(Path path) {
    String name =
        String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    return name.contains(".") ? name.substring(name.lastIndexOf('.') + 1) : "";
  }
}
