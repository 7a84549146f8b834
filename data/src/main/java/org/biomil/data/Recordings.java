package org.biomil.data;

import java.nio.file.Path;
import org.biomil.data.internal.signals.RecordingFormats;

/**
 * Opens signal files: WFDB, EDF, BDF, BrainVision, tables, MAT, HDF5, NumPy, WAV, and any {@link
 * RecordingFormat} of your own.
 *
 * <p>The format is recognised by content and extension. Samples are read on demand, a range at a
 * time. A WFDB record may be named as {@code 100}, {@code 100.hea} or {@code 100.dat}; its {@link
 * Recording#name()} is always the absolute path of the header. A channel without a name in the file
 * is called {@code ch1}, {@code ch2} and so on, by position.
 */
public final class Recordings {
  private Recordings() {}

  /** Makes a format of your own known in this process. The latest one is asked first. */
  public static void register(RecordingFormat format) {
    RecordingFormats.register(format);
  }

  /**
   * Opens a file that states its own sampling rate.
   *
   * @throws BadInputException if it is missing, damaged or of no known format
   */
  public static Recording open(Path file) {
    return open(file, ReadOptions.none());
  }

  /**
   * Opens a file, taking from {@code options} what the file does not state.
   *
   * @throws BadInputException if it is missing, damaged or of no known format
   */
  public static Recording open(Path file, ReadOptions options) {
    return RecordingFormats.open(file, options);
  }
}
