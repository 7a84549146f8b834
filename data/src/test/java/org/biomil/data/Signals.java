package org.biomil.data;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.biomil.data.internal.signals.SignalFormat;
import org.biomil.data.internal.signals.StoredRecording;

/** Helpers for the tests of signal formats. */
public final class Signals {
  public static final ReadOptions AT_100_HZ = ReadOptions.none().withRate(100);

  private Signals() {}

  public static double[] all(Recording recording, int channel) {
    return recording.read(channel, 0, (int) recording.channels().get(channel).samples());
  }

  public static List<String> names(Recording recording) {
    return recording.channels().stream().map(Channel::name).toList();
  }

  /** Opens {@code file} and reads its annotations and both ends of each channel. */
  public static void readThrough(Path file) {
    StoredRecording recording = SignalFormat.open(file, AT_100_HZ);
    recording.annotations();
    for (int c = 0; c < recording.channels().size(); c++) {
      long samples = recording.channels().get(c).samples();
      int count = (int) Math.min(samples, 3000);
      recording.read(c, 0, count);
      recording.read(c, samples - count, count);
    }
  }

  public static Path write(Path file, String text) {
    return write(file, text.getBytes(StandardCharsets.UTF_8));
  }

  public static Path write(Path file, byte[] bytes) {
    try {
      return Files.write(file, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static byte[] resource(Class<?> beside, String name) {
    try (InputStream in = Objects.requireNonNull(beside.getResourceAsStream(name))) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
