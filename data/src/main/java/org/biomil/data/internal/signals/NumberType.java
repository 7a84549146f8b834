package org.biomil.data.internal.signals;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The binary number types of EDF, MAT, NumPy and WAV files. */
public enum NumberType {
  INT8(1),
  UINT8(1),
  INT16(2),
  UINT16(2),
  INT24(3),
  INT32(4),
  UINT32(4),
  INT64(8),
  UINT64(8),
  FLOAT16(2),
  FLOAT32(4),
  FLOAT64(8);

  private final int bytes;

  NumberType(int bytes) {
    this.bytes = bytes;
  }

  /** The size of one number. */
  public int bytes() {
    return bytes;
  }

  /** Whether every value is an {@code int}. */
  public boolean isDigital() {
    return compareTo(INT32) <= 0;
  }

  /** The number at byte {@code at}; NaN where it is infinite. */
  public double get(ByteBuffer b, int at) {
    return switch (this) {
      case INT8 -> b.get(at);
      case UINT8 -> b.get(at) & 0xff;
      case INT16 -> b.getShort(at);
      case UINT16 -> b.getShort(at) & 0xffff;
      case INT24 ->
          b.order().equals(ByteOrder.LITTLE_ENDIAN)
              ? (b.getShort(at) & 0xffff) | b.get(at + 2) << 16
              : b.getShort(at) << 8 | (b.get(at + 2) & 0xff);
      case INT32 -> b.getInt(at);
      case UINT32 -> (double) Integer.toUnsignedLong(b.getInt(at));
      case INT64 -> (double) b.getLong(at);
      case UINT64 -> (double) b.getLong(at) + (b.getLong(at) < 0 ? 0x1p64 : 0);
      case FLOAT16 -> half(b.getShort(at));
      case FLOAT32 -> finite(b.getFloat(at));
      case FLOAT64 -> finite(b.getDouble(at));
    };
  }

  private static double finite(double value) {
    return Double.isInfinite(value) ? Double.NaN : value;
  }

  private static double half(short bits) {
    int exponent = bits >> 10 & 0x1f;
    double fraction = (bits & 0x3ff) + (exponent == 0 ? 0 : 0x400);
    double size = exponent == 0x1f ? Double.NaN : Math.scalb(fraction, Math.max(exponent, 1) - 25);
    return bits < 0 ? -size : size;
  }
}
