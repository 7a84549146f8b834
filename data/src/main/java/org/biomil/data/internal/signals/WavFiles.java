package org.biomil.data.internal.signals;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.biomil.data.BadInputException;

/** Reads uncompressed WAV files. Integer samples are scaled so that full scale is 1. */
final class WavFiles {
  private static final int RIFF_BYTES = 12;
  private static final int TAG_BYTES = 8;
  private static final int FORMAT_BYTES = 16;
  private static final int MAX_CHUNKS = 1000;
  private static final int PCM = 1;
  private static final int FLOAT = 3;
  private static final int EXTENSIBLE = 0xfffe;
  private static final int SUBFORMAT_AT = 24;

  /** Recorders that stream write a size near 2 or 4 GB, or 0, and never correct it. */
  private static final long UNKNOWN_SIZE = 0x7fff0000L;

  private static final List<NumberType> INTEGERS =
      List.of(NumberType.UINT8, NumberType.INT16, NumberType.INT24, NumberType.INT32);

  private record Chunk(long position, long size) {}

  private WavFiles() {}

  static StoredRecording open(Path file) {
    if (Bytes.size(file) < RIFF_BYTES || !tag(file, 8).equals("WAVE")) {
      throw new BadInputException(file, "is not a WAV file: it does not start with RIFF and WAVE");
    }
    long at = find(file, "fmt ").position();
    ByteBuffer format = read(file, at, FORMAT_BYTES);
    int channels = SignalLimits.channels(file, format.getChar(2));
    int code = format.getChar(0);
    code = code == EXTENSIBLE ? read(file, at + SUBFORMAT_AT, 2).getChar(0) : code;
    NumberType type = type(file, code, (format.getChar(14) + 7) / 8);
    int frameBytes = channels * type.bytes();
    if (format.getChar(12) != frameBytes) {
      throw new BadInputException(
          file, "expected " + frameBytes + " bytes per frame, found " + (int) format.getChar(12));
    }
    Chunk data = find(file, "data");
    long frames = dataBytes(file, data) / frameBytes;
    Series all =
        new Series(
            ByteSource.of(file),
            type,
            ByteOrder.LITTLE_ENDIAN,
            data.position(),
            1,
            frames * channels);
    double zero = type == NumberType.UINT8 ? 128 : 0;
    double fullScale = code == FLOAT ? 1 : Math.scalb(1.0, 8 * type.bytes() - 1);
    Sampling sampling = Sampling.even(file, format.getInt(4), frames, "the header");
    return new SeriesRecording(
        file,
        "WAV, " + 8 * type.bytes() + (code == FLOAT ? "-bit float" : "-bit PCM"),
        all.interleaved(channels).stream()
            .map(
                values ->
                    new SeriesRecording.Column(
                        "", "", values, sampling, v -> (v - zero) / fullScale))
            .toList(),
        SeriesRecording.Extras.NONE);
  }

  private static long dataBytes(Path file, Chunk data) {
    long left = Bytes.size(file) - data.position();
    if (data.size() > left && data.size() < UNKNOWN_SIZE) {
      throw Bytes.truncated(file, data.position() + data.size());
    }
    return data.size() == 0 || data.size() == 0xffffffffL ? left : Math.min(left, data.size());
  }

  private static NumberType type(Path file, int code, int bytes) {
    if (code == PCM && bytes >= 1 && bytes <= INTEGERS.size()) {
      return INTEGERS.get(bytes - 1);
    }
    if (code == FLOAT && (bytes == Float.BYTES || bytes == Double.BYTES)) {
      return bytes == Float.BYTES ? NumberType.FLOAT32 : NumberType.FLOAT64;
    }
    throw new BadInputException(
        file,
        "expected PCM of 8 to 32 bits or floats, found encoding "
            + code
            + " of "
            + 8 * bytes
            + " bits");
  }

  private static Chunk find(Path file, String name) {
    long at = RIFF_BYTES;
    for (int i = 0; i < MAX_CHUNKS && at + TAG_BYTES <= Bytes.size(file); i++) {
      long size = Integer.toUnsignedLong(read(file, at + 4, 4).getInt(0));
      if (tag(file, at).equals(name)) {
        return new Chunk(at + TAG_BYTES, size);
      }
      at += TAG_BYTES + size + size % 2;
    }
    throw new BadInputException(file, "is damaged: it has no '" + name.strip() + "' chunk");
  }

  private static String tag(Path file, long position) {
    return new String(Bytes.read(file, position, 4), StandardCharsets.ISO_8859_1);
  }

  private static ByteBuffer read(Path file, long position, int length) {
    return ByteBuffer.wrap(Bytes.read(file, position, length)).order(ByteOrder.LITTLE_ENDIAN);
  }
}
