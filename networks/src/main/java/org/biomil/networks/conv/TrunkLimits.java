package org.biomil.networks.conv;

import org.biomil.data.BadInputException;

/** Bounds on sizes, which may come from a user's settings or from a damaged model file. */
final class TrunkLimits {
  static final int MAPS = 2048;
  static final int SPAN = 4096;
  static final int STRIDE = 256;
  static final int UNITS = 256;
  static final int SAMPLES = 1 << 24;
  static final int PARAMETERS = 1 << 26;

  private TrunkLimits() {}

  static int check(String what, long value, int least, int most) {
    if (value < least || value > most) {
      throw new BadInputException(
          "expected " + what + " of " + least + " to " + most + ", found " + value);
    }
    return (int) value;
  }
}
