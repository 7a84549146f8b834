package org.biomil.data.internal.signals;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.table.TextFiles;

/** Names the formats that users bring but biomil does not read, each with a way out. */
public final class UnreadFormats {
  private static final String TO_EDF = "convert it to EDF, as MNE-Python or BioSig can";
  private static final String TO_CSV = "export the signals as CSV";
  private static final String UNPACK = "unpack it first";

  /** A format is known by a pattern of its first bytes, or by one of its extensions. */
  private record Known(String magic, String extensions, String name, String wayOut) {}

  private static final List<Known> KNOWN =
      List.of(
          new Known("", "acq", "a Biopac AcqKnowledge file", "export it as text, MAT or EDF"),
          new Known("", "adicht|adidat|adibin", "a LabChart file", "export it as text or MAT"),
          new Known("", "hpf|shpf|delsys", "a Delsys file", TO_CSV),
          new Known("", "c3d", "a C3D motion capture file", TO_CSV),
          new Known("", "fif", "an MNE FIF file", "export it as EDF or BrainVision"),
          new Known(
              "XDF:", "xdf|xdfz", "an XDF file", "load it with pyxdf and save one stream as .npz"),
          new Known("GDF \\d\\.", "gdf", "a GDF file", TO_EDF),
          new Known("", "fdt", "EEGLAB's file of samples", "save the set as one file, or as EDF"),
          new Known(
              "",
              "cnt|mff|trc|ncs|ns[1-6]|nev|plx|rhd",
              "an EEG system's own file",
              "export it as EDF"),
          new Known("", "smrx?|abf", "a Spike2 or Axon file", "export it as text or MAT"),
          new Known(
              ".{128}DICM", "dcm", "a DICOM file", "export its waveform as CSV, as pydicom can"),
          new Known("", "scp", "an SCP-ECG file", TO_EDF),
          new Known("ISHNE1\\.0", "", "an ISHNE Holter file", TO_EDF),
          new Known("TDSm", "tdms", "a LabVIEW TDMS file", TO_CSV),
          new Known("", "gt3x|agd|cwa", "an accelerometer's own file", "export raw data as CSV"),
          new Known(
              "Device Identity\\s+Device Unique Serial Code:", "", "a GENEActiv .bin file", TO_CSV),
          new Known(".{8}\\.FIT", "fit", "a FIT file", TO_CSV),
          new Known("Obj\\x01", "avro", "an Avro file", TO_CSV),
          new Known(
              "PAR1\\x15|ARROW1\\x00",
              "parquet|feather",
              "a Parquet or Arrow table",
              "save it as CSV"),
          new Known(
              "\\x80[\\x04\\x05]\\x95",
              "pkl|pickle|pt|pth|joblib",
              "a Python pickle",
              "save its arrays with numpy.savez"),
          new Known("RD[XA][23]\\n", "rds|rdata|rda", "an R data file", "save it with write.csv"),
          new Known("SQLite format 3", "", "an SQLite database", TO_CSV),
          new Known(
              "CDF[\\x01\\x02\\x05]", "", "a classic NetCDF file", "save it as NetCDF-4 or CSV"),
          new Known(
              "fLaC\\x00|OggS\\x00|ID3[\\x02-\\x04]|.{4}ftyp",
              "flac|ogg|mp3|m4a|aac|aiff?", "compressed audio", "convert it to WAV"),
          new Known("%PDF-|\\x89PNG|\\xff\\xd8\\xff", "", "a document or picture", TO_CSV),
          new Known(
              "BZh\\d1AY|\\xfd7zXZ|\\x28\\xb5\\x2f\\xfd|7z\\xbc\\xaf|Rar!\\x1a|.{257}ustar",
              "zip",
              "an archive",
              UNPACK),
          new Known("(\\xef\\xbb\\xbf)?\\s*<\\?xml", "xml", "XML", TO_CSV + " or EDF"),
          new Known("", "jsonl?", "JSON", TO_CSV));

  private UnreadFormats() {}

  /** Refuses {@code file} if it is of a known format that is not read. */
  public static void refuse(Path file) {
    String extension = SignalFormat.extension(file);
    String start = Files.isRegularFile(file) ? TextFiles.start(file) : "";
    for (Known known : Files.exists(file) ? KNOWN : List.<Known>of()) {
      if ((!extension.isEmpty() && extension.matches(known.extensions()))
          || (!known.magic().isEmpty()
              && Pattern.compile(known.magic(), Pattern.DOTALL).matcher(start).lookingAt())) {
        throw new BadInputException(
            file, "is " + known.name() + ", which biomil does not read; " + known.wayOut());
      }
    }
  }
}
