package org.biomil.data.internal.wfdb;

import java.nio.file.Path;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.signals.Bytes;

/** Reads a file bit by bit, highest first, keeping FLAC's CRC-16 of the bytes it has taken. */
final class BitReader {
  private static final int BUFFER_BYTES = 1 << 15;
  private static final int CRC_POLYNOMIAL = 0x8005;
  private static final int[] CRC = crcTable();

  private final Path file;
  private final long size;
  private byte[] buffer = new byte[0];
  private long bufferStart;
  private int next;
  private long bits;
  private int available;
  private int crc;

  BitReader(Path file, long position) {
    this.file = file;
    size = Bytes.size(file);
    bufferStart = position;
  }

  /** The position of the next whole byte. */
  long position() {
    return bufferStart + next;
  }

  boolean atEnd() {
    return position() >= size;
  }

  /** The CRC since the last call; 0 after a frame and its own CRC, if they agree. */
  int takeCrc() {
    int taken = crc;
    crc = 0;
    return taken;
  }

  void align() {
    available = 0;
  }

  /** Up to 56 bits. */
  long unsigned(int count) {
    while (available < count) {
      bits = bits << 8 | nextByte();
      available += 8;
    }
    available -= count;
    return bits >>> available & ((1L << count) - 1);
  }

  int field(int count) {
    return (int) unsigned(count);
  }

  int signed(int count) {
    return count == 0 ? 0 : (int) (unsigned(count) << (64 - count) >> (64 - count));
  }

  /** The number of zeros before the next one. */
  int unary() {
    int zeros = 0;
    while (unsigned(1) == 0) {
      zeros++;
    }
    return zeros;
  }

  BadInputException damaged(String cause) {
    return new BadInputException(file, "damaged FLAC data near byte " + position() + ": " + cause);
  }

  private int nextByte() {
    if (next == buffer.length) {
      if (atEnd()) {
        throw new BadInputException(file, "is truncated: its FLAC data ends early");
      }
      bufferStart = position();
      next = 0;
      buffer = Bytes.read(file, bufferStart, (int) Math.min(BUFFER_BYTES, size - bufferStart));
    }
    int value = buffer[next++] & 0xff;
    crc = (crc << 8 & 0xffff) ^ CRC[crc >> 8 ^ value];
    return value;
  }

  private static int[] crcTable() {
    int[] table = new int[256];
    for (int value = 0; value < table.length; value++) {
      int crc = value << 8;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc << 1 ^ ((crc & 0x8000) == 0 ? 0 : CRC_POLYNOMIAL)) & 0xffff;
      }
      table[value] = crc;
    }
    return table;
  }
}
