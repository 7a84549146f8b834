package org.biomil.data.internal.signals;

import java.nio.file.Path;
import org.biomil.data.BadInputException;

/** The bounds on signal files, all far above real ones. */
public final class SignalLimits {
  /** Channels in one recording. */
  public static final int CHANNELS = 4096;

  /** Samples in one channel, gaps included: 99 days at 1 kHz. */
  public static final long SAMPLES = 1L << 33;

  /** Samples of all channels in one WFDB frame or EDF data record. */
  public static final int FRAME_SAMPLES = 1 << 24;

  /** Bytes in a WFDB header. */
  public static final int HEADER_BYTES = 8 << 20;

  /** Segments in one WFDB record, or gaps in any other. */
  public static final int SEGMENTS = 200_000;

  /** Annotations in one file. */
  public static final int ANNOTATIONS = 2_000_000;

  /** Samples that gaps may add to any channel of a table or an EDF file. */
  static final long GAP_SAMPLES = 1L << 28;

  /** How many times its stored samples the gaps of a longer channel may add. */
  static final int GAP_RATIO = 100;

  private static final long UNPACKED_BYTES = 256L << 20;
  private static final int UNPACKED_RATIO = 100;
  private static final double LOWEST_RATE = 1e-6;
  private static final double HIGHEST_RATE = 1e9;

  private SignalLimits() {}

  /** Returns {@code found} if it lies in {@code min..max}, and refuses the file otherwise. */
  public static long within(Path file, String what, long found, long min, long max) {
    if (found < min || found > max) {
      throw new BadInputException(
          file, what + ": expected " + min + " to " + max + ", found " + found);
    }
    return found;
  }

  /** Returns {@code count} if a recording may have that many channels. */
  public static int channels(Path file, long count) {
    return (int) within(file, "channels", count, 1, CHANNELS);
  }

  /** The most that a compressed file of {@code bytes} may unpack to. */
  public static long unpacked(long bytes) {
    return Math.max(UNPACKED_BYTES, bytes * UNPACKED_RATIO);
  }

  /** Returns {@code rate} if it can be a sampling rate, and refuses the file otherwise. */
  public static double rate(Path file, double rate) {
    if (!(rate >= LOWEST_RATE && rate <= HIGHEST_RATE)) {
      throw new BadInputException(
          file, "expected a sampling rate from 0.000001 Hz to 1 GHz, found " + rate);
    }
    return rate;
  }
}
