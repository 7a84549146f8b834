package org.biomil.data.internal.wfdb;

import java.util.Arrays;
import java.util.Optional;

/** The uncompressed signal formats: each stores groups of samples in groups of bytes. */
enum SamplePacking {
  DIFFERENCES(8, 8, 1),
  LITTLE_16(16, 16, 2),
  LITTLE_24(24, 24, 3),
  LITTLE_32(32, 32, 4),
  BIG_16(61, 16, 2),
  OFFSET_8(80, 8, 1),
  OFFSET_16(160, 16, 2),
  PAIRS_12(212, 12, 2, 3),
  SPLIT_TRIPLES_10(310, 10, 2, 4, 4),
  TRIPLES_10(311, 10, 2, 3, 4);

  final int code;
  final int bits;
  final int groupSamples;
  final int groupBytes;

  /** Byte {@code k} is how many bytes hold the first {@code k} samples of a group. */
  private final int prefixBytes;

  SamplePacking(int code, int bits, int... prefixes) {
    this.code = code;
    this.bits = bits;
    groupSamples = prefixes.length;
    groupBytes = prefixes[prefixes.length - 1];
    int packed = 0;
    for (int k = 1; k < prefixes.length; k++) {
      packed |= prefixes[k - 1] << (8 * k);
    }
    prefixBytes = packed;
  }

  static Optional<SamplePacking> of(int code) {
    return Arrays.stream(values()).filter(p -> p.code == code).findFirst();
  }

  /** How many bytes hold {@code samples} samples. */
  long bytes(long samples) {
    return samples / groupSamples * groupBytes
        + (prefixBytes >> (8 * (int) (samples % groupSamples)) & 0xff);
  }

  /** How many whole samples {@code bytes} bytes hold. */
  long samples(long bytes) {
    long samples = bytes / groupBytes * groupSamples;
    while (bytes(samples + 1) <= bytes) {
      samples++;
    }
    return samples;
  }

  /** Sample {@code i} of {@code b}, which starts at a group. */
  int sample(byte[] b, int i) {
    return switch (this) {
      case DIFFERENCES -> b[i];
      case LITTLE_16 -> (short) word(b, 2 * i);
      case LITTLE_24 -> word(b, 3 * i) | b[3 * i + 2] << 16;
      case LITTLE_32 -> word(b, 4 * i) | word(b, 4 * i + 2) << 16;
      case BIG_16 -> b[2 * i] << 8 | (b[2 * i + 1] & 0xff);
      case OFFSET_8 -> (b[i] & 0xff) - 0x80;
      case OFFSET_16 -> word(b, 2 * i) - 0x8000;
      case PAIRS_12 -> pair(b, i / 2 * 3, i % 2) << 20 >> 20;
      case SPLIT_TRIPLES_10 -> splitTriple(b, i / 3 * 4, i % 3) << 22 >> 22;
      case TRIPLES_10 -> word(b, i / 3 * 4 + i % 3) >> (2 * (i % 3)) << 22 >> 22;
    };
  }

  /**
   * Copies {@code count} samples, {@code step} apart. The two usual formats have their own loops.
   */
  void unpack(byte[] b, int first, int step, int[] out, int to, int count) {
    if (this == LITTLE_16) {
      for (int k = 0, i = first; k < count; k++, i += step) {
        out[to + k] = (short) word(b, 2 * i);
      }
    } else if (this == PAIRS_12) {
      for (int k = 0, i = first; k < count; k++, i += step) {
        out[to + k] = pair(b, (i >> 1) * 3, i & 1) << 20 >> 20;
      }
    } else {
      for (int k = 0; k < count; k++) {
        out[to + k] = sample(b, first + k * step);
      }
    }
  }

  private static int pair(byte[] b, int at, int k) {
    return k == 0 ? word(b, at) : (b[at + 1] & 0xf0) << 4 | (b[at + 2] & 0xff);
  }

  private static int splitTriple(byte[] b, int at, int k) {
    return k < 2 ? word(b, at + 2 * k) >> 1 : word(b, at) >> 11 | (word(b, at + 2) >> 11) << 5;
  }

  private static int word(byte[] b, int at) {
    return (b[at] & 0xff) | (b[at + 1] & 0xff) << 8;
  }
}
