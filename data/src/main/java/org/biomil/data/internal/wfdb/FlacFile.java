package org.biomil.data.internal.wfdb;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.signals.Bytes;
import org.biomil.data.internal.signals.SignalLimits;

/**
 * Formats 508, 516 and 524: a FLAC stream with one channel per signal. Where frames start is noted
 * as they are decoded, so that a later range needs only its own.
 */
final class FlacFile implements SignalFile {
  private static final long MAGIC = 0x664c6143;
  private static final int SAMPLES_PER_MARK = 1 << 12;
  private static final int MAX_METADATA_BLOCKS = 1000;

  /** A frame takes at least 10 bytes and holds at most 65,536 samples. */
  private static final int MAX_SAMPLES_PER_BYTE = 6554;

  private final Path file;
  private final int channels;
  private final int bits;
  private final int formatBits;

  /** The header's offset, which for FLAC counts samples. */
  private final long skipped;

  private final long frames;

  /** From the first sample of a frame to its position in the file. */
  private final NavigableMap<Long, Long> marks = new ConcurrentSkipListMap<>();

  FlacFile(List<WfdbHeader.Signal> signals) {
    WfdbHeader.Signal first = signals.get(0);
    file = first.file();
    skipped = first.offset();
    formatBits = first.format() % 100;
    BitReader in = new BitReader(file, 0);
    if (in.unsigned(32) != MAGIC) {
      throw new BadInputException(file, "is not a FLAC stream, as its header says it is");
    }
    in = new BitReader(file, 18);
    in.field(20);
    channels = in.field(3) + 1;
    bits = in.field(5) + 1;
    long stated = in.unsigned(36);
    if (channels != signals.size()
        || bits > formatBits
        || signals.stream().anyMatch(s -> s.perFrame() != first.perFrame())) {
      throw new BadInputException(
          file,
          "expected "
              + signals.size()
              + " signals of one rate and "
              + formatBits
              + " bits, found "
              + channels
              + " of "
              + bits
              + " bits");
    }
    SignalLimits.within(file, "samples", stated, 0, Bytes.size(file) * MAX_SAMPLES_PER_BYTE);
    marks.put(0L, firstFrame());
    frames = Math.max(0, (stated > 0 ? stated : count()) - skipped) / first.perFrame();
  }

  static boolean handles(int format) {
    return format == 508 || format == 516 || format == 524;
  }

  private long firstFrame() {
    long position = Integer.BYTES;
    for (int block = 0; block < MAX_METADATA_BLOCKS; block++) {
      BitReader in = new BitReader(file, position);
      boolean last = in.field(8) >= 0x80;
      position += Integer.BYTES + in.unsigned(24);
      if (last) {
        return position;
      }
    }
    throw new BadInputException(file, "its FLAC metadata does not end");
  }

  private long count() {
    BitReader in = new BitReader(file, marks.firstEntry().getValue());
    long samples = 0;
    while (!in.atEnd()) {
      samples += FlacFrames.read(in, channels, bits)[0].length;
      SignalLimits.within(file, "samples", samples, 0, SignalLimits.SAMPLES);
    }
    return samples;
  }

  @Override
  public long frames() {
    return frames;
  }

  @Override
  public int invalid() {
    return -1 << (formatBits - 1);
  }

  @Override
  public int[] read(int signal, long from, int count) {
    long start = from + skipped;
    Map.Entry<Long, Long> mark = Objects.requireNonNull(marks.floorEntry(start));
    BitReader in = new BitReader(file, mark.getValue());
    int[] values = new int[count];
    for (long at = mark.getKey(); at < start + count; ) {
      int[] block = FlacFrames.read(in, channels, bits)[signal];
      long first = Math.max(at, start);
      long end = Math.min(at + block.length, start + count);
      if (end > first) {
        System.arraycopy(
            block, (int) (first - at), values, (int) (first - start), (int) (end - first));
      }
      at += block.length;
      if (at >= marks.lastKey() + SAMPLES_PER_MARK) {
        marks.put(at, in.position());
      }
    }
    return values;
  }
}
