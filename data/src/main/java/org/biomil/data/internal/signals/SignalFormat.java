package org.biomil.data.internal.signals;

import java.nio.file.Path;
import org.biomil.data.BadInputException;
import org.biomil.data.ReadOptions;
import org.biomil.data.internal.wfdb.Wfdb;

/** Recognises signal files. */
public final class SignalFormat {
  private SignalFormat() {}

  /** Opens {@code file} with the reader of its format. */
  public static StoredRecording open(Path file, ReadOptions options) {
    Path path = file.toAbsolutePath().normalize();
    return Wfdb.open(
        Wfdb.headerOf(path).orElseThrow(() -> new BadInputException(file, "no such recording")));
  }
}
