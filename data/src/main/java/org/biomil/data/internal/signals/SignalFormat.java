package org.biomil.data.internal.signals;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.biomil.data.BadInputException;
import org.biomil.data.ReadOptions;
import org.biomil.data.RecordingFormat;
import org.biomil.data.internal.arrays.NpyFiles;
import org.biomil.data.internal.brainvision.BrainVisionFiles;
import org.biomil.data.internal.csv.SignalTable;
import org.biomil.data.internal.edf.EdfRecording;
import org.biomil.data.internal.hdf5.Hdf5Files;
import org.biomil.data.internal.mat.MatSignals;
import org.biomil.data.internal.table.TextFiles;
import org.biomil.data.internal.wfdb.Wfdb;

/** The built-in formats of signal files, in the order in which they are asked. */
public enum SignalFormat implements RecordingFormat {
  EDF("edf", "bdf", "edf.gz"),
  WFDB("hea"),
  WAV("wav"),
  NPY("npy"),
  NPZ("npz"),
  /** Also MAT 7.3. */
  HDF5("h5", "hdf5"),
  BRAINVISION("vhdr"),
  /** May hold bags instead. */
  MAT("mat"),
  /** Any text or workbook; may be a manifest or a bag table instead. */
  TABLE("csv", "tsv", "txt", "xlsx", "csv.gz", "tsv.gz", "txt.gz"),
  /** Binary data of another kind, such as a WFDB annotation file. */
  UNKNOWN;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> extensions;

  SignalFormat(String... extensions) {
    this.extensions = List.of(extensions);
  }

  @Override
  public List<String> extensions() {
    return extensions;
  }

  /**
   * By the first bytes or by a header beside the file; the extension counts only if all decline.
   */
  @Override
  public boolean recognises(Path file, String start) {
    return switch (this) {
      case EDF -> start.matches("(?s)(0 {7}|\u00ffBIOSEMI)[^\n]{244}[ \\d\0]{4}.*");
      case WFDB -> wfdbHeader(file).isPresent();
      case WAV -> start.matches("(?s)(RIFF|RF64).{4}WAVE.*");
      case NPY -> start.startsWith("\u0093NUMPY");
      case NPZ -> start.matches("(?s)PK\3\4.{26}[^/]{1,200}?\\.npy.*");
      case HDF5 -> start.matches("(?s)(.{512})?\u0089HDF\r\n.*");
      case BRAINVISION -> BrainVisionFiles.headerOf(file, start).isPresent();
      case MAT -> start.matches("(?s)MATLAB \\d\\.\\d MAT-file.*");
      case TABLE, UNKNOWN -> false;
    };
  }

  @Override
  public StoredRecording open(Path path, ReadOptions options) {
    return switch (this) {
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
    return TABLE.extensions.contains(extension(file));
  }

  /** The format of a file that none recognises, whose reader can then say what is wrong with it. */
  static SignalFormat byExtension(Path path) {
    String extension = extension(path);
    return Stream.of(EDF, WAV, NPY, NPZ, HDF5, MAT, TABLE)
        .filter(format -> format.extensions.contains(extension))
        .findFirst()
        .orElseGet(() -> Files.isRegularFile(path) && isBinary(path) ? UNKNOWN : TABLE);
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
