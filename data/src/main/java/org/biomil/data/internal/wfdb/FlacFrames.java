package org.biomil.data.internal.wfdb;

import java.util.Arrays;

/** Decodes the frames of a FLAC stream (RFC 9639) of up to 24 bits per sample. */
final class FlacFrames {
  private static final int SYNC = 0x7ffc;
  private static final int LEFT_SIDE = 8;
  private static final int SIDE_RIGHT = 9;
  private static final int MID_SIDE = 10;
  private static final int[][] FIXED = {{}, {1}, {2, -1}, {3, -3, 1}, {4, -6, 4, -1}};

  private FlacFrames() {}

  /** The next frame, as {@code [channel][sample]}. */
  static int[][] read(BitReader in, int channels, int bits) {
    if (in.field(15) != SYNC) {
      throw in.damaged("no frame starts here");
    }
    in.field(1);
    int sizeCode = in.field(4);
    int rateCode = in.field(4);
    int layout = in.field(4);
    in.field(4);
    int numberBytes = Integer.numberOfLeadingZeros(~(in.field(8) << 24));
    in.field(8 * Math.max(0, numberBytes - 1));
    int size = blockSize(in, sizeCode);
    in.field(rateCode == 12 ? 8 : rateCode > 12 ? 16 : 0);
    in.field(8);
    if (layout > MID_SIDE || (layout < LEFT_SIDE ? layout + 1 : 2) != channels) {
      throw in.damaged("a frame has another number of channels");
    }
    int side = layout < LEFT_SIDE ? -1 : layout == SIDE_RIGHT ? 0 : 1;
    int[][] block = new int[channels][size];
    for (int c = 0; c < channels; c++) {
      subframe(in, block[c], bits + (c == side ? 1 : 0));
    }
    in.align();
    in.field(16);
    if (in.takeCrc() != 0) {
      throw in.damaged("a frame's CRC does not match");
    }
    if (side >= 0) {
      separate(block[0], block[1], layout);
    }
    return block;
  }

  private static int blockSize(BitReader in, int code) {
    return switch (code) {
      case 0 -> throw in.damaged("a frame has no size");
      case 1 -> 192;
      case 2, 3, 4, 5 -> 144 << code;
      case 6 -> in.field(8) + 1;
      case 7 -> in.field(16) + 1;
      default -> 1 << code;
    };
  }

  private static void subframe(BitReader in, int[] x, int fullBits) {
    int kind = in.field(7);
    int wasted = in.field(1) == 0 ? 0 : in.unary() + 1;
    int bits = fullBits - wasted;
    boolean fixed = kind >= 8 && kind < 8 + FIXED.length;
    int order = fixed ? kind - 8 : kind - 31;
    if (bits < 1
        || kind > 63
        || (kind > 1 && (order < 0 || order > x.length || (!fixed && order == 0)))) {
      throw in.damaged("a subframe is not valid");
    }
    if (kind == 0) {
      Arrays.fill(x, in.signed(bits));
    }
    for (int i = 0; i < (kind == 1 ? x.length : order); i++) {
      x[i] = in.signed(bits);
    }
    if (fixed) {
      predict(in, x, FIXED[order], 0);
    } else if (order > 0) {
      int precision = in.field(4) + 1;
      int shift = in.signed(5);
      int[] coefficients = new int[order];
      Arrays.setAll(coefficients, i -> in.signed(precision));
      predict(in, x, coefficients, shift);
    }
    for (int i = 0; wasted > 0 && i < x.length; i++) {
      x[i] <<= wasted;
    }
  }

  private static void predict(BitReader in, int[] x, int[] coefficients, int shift) {
    residuals(in, x, coefficients.length);
    for (int i = coefficients.length; i < x.length; i++) {
      long sum = 0;
      for (int k = 0; k < coefficients.length; k++) {
        sum += (long) coefficients[k] * x[i - 1 - k];
      }
      x[i] += (int) (sum >> shift);
    }
  }

  private static void residuals(BitReader in, int[] x, int order) {
    int parameterBits = 4 + in.field(2);
    int partitions = 1 << in.field(4);
    int each = x.length / partitions;
    if (parameterBits > 5 || each * partitions != x.length || each < order) {
      throw in.damaged("residuals are not valid");
    }
    for (int p = 0; p < partitions; p++) {
      int rice = in.field(parameterBits);
      int rawBits = rice == (1 << parameterBits) - 1 ? in.field(5) : -1;
      for (int i = p == 0 ? order : p * each; i < (p + 1) * each; i++) {
        if (rawBits >= 0) {
          x[i] = in.signed(rawBits);
        } else {
          int folded = in.unary() << rice | in.field(rice);
          x[i] = folded >>> 1 ^ -(folded & 1);
        }
      }
    }
  }

  private static void separate(int[] a, int[] b, int layout) {
    for (int i = 0; i < a.length; i++) {
      if (layout == SIDE_RIGHT) {
        a[i] += b[i];
      } else {
        a[i] = layout == MID_SIDE ? ((a[i] << 1 | (b[i] & 1)) + b[i]) >> 1 : a[i];
        b[i] = a[i] - b[i];
      }
    }
  }
}
