package org.biomil.data;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.zip.GZIPOutputStream;
import org.biomil.data.internal.signals.RecordingFormats;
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

  /** Each channel as {@code name [unit] rate x samples from first}, with any missing samples. */
  public static String describe(Recording recording) {
    List<String> parts = new ArrayList<>();
    for (Channel channel : recording.channels()) {
      double[] values = all(recording, parts.size());
      long missing = Arrays.stream(values).filter(Double::isNaN).count();
      parts.add(
          "%s [%s] %s x %s from %s%s"
              .formatted(
                  channel.name(),
                  channel.unit(),
                  brief(channel.rate()),
                  channel.samples(),
                  brief(values[0]),
                  missing > 0 ? " less " + missing : ""));
    }
    return String.join("; ", parts);
  }

  /** The wave 0.0782, 0.1545, 0.2270, ... */
  public static double wave(int i) {
    return Math.round(5000 * Math.sin(2 * Math.PI * (i + 1) / 40)) / 1e4;
  }

  public static byte[] gzip(byte[] bytes) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  private static String brief(double value) {
    return Double.isNaN(value)
        ? "NaN"
        : new BigDecimal(value, new MathContext(8)).stripTrailingZeros().toPlainString();
  }

  /** Opens {@code file} and reads its annotations and both ends of each channel. */
  public static void readThrough(Path file) {
    StoredRecording recording = RecordingFormats.open(file, AT_100_HZ);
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
