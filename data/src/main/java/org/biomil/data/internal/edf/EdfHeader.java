package org.biomil.data.internal.edf;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.signals.Bytes;
import org.biomil.data.internal.signals.NumberType;
import org.biomil.data.internal.signals.SignalLimits;
import org.biomil.data.internal.table.NumberParser;
import org.biomil.data.internal.table.Table;

/** The header of an EDF or BDF file, checked against the file's size. */
final class EdfHeader {
  private static final int BLOCK = 256;
  private static final int NUMBER = 8;

  final Path file;
  final NumberType type;

  /** Such as {@code EDF} or {@code BDF+D}. */
  final String variant;

  final double recordSeconds;
  final List<Signal> signals = new ArrayList<>();
  final int recordBytes;
  final long records;
  private final byte[] bytes;
  private final int count;

  /**
   * One signal, whose physical value is {@code digital * gain + offset}.
   *
   * @param start where its samples begin within a data record, in bytes
   * @param samples how many there are in each data record
   */
  record Signal(String label, String unit, int start, int samples, double gain, double offset) {
    boolean holdsAnnotations() {
      return label.equalsIgnoreCase("EDF Annotations") || label.equalsIgnoreCase("BDF Annotations");
    }
  }

  EdfHeader(Path file) {
    this.file = file;
    byte[] fixed = Bytes.head(file, BLOCK);
    String version = fixed.length < BLOCK ? "" : Bytes.text(fixed, 0, NUMBER).trim();
    if (!version.equals("0") && !version.equals("\u00ffBIOSEMI")) {
      throw new BadInputException(file, "does not start with the header of an EDF or BDF file");
    }
    type = version.equals("0") ? NumberType.INT16 : NumberType.INT24;
    count = SignalLimits.channels(file, (long) number(fixed, 252, 4, "number of signals"));
    bytes = Bytes.read(file, 0, BLOCK * (count + 1));
    long stated = (long) number(bytes, 184, NUMBER, "header size");
    if (stated != bytes.length) {
      throw new BadInputException(
          file,
          "expected a header of " + bytes.length + " bytes, found a stated size of " + stated);
    }
    String mark = Bytes.text(bytes, 192, 5);
    variant =
        (type == NumberType.INT16 ? "EDF" : "BDF")
            + (mark.matches("[EB]DF\\+[CD]") ? mark.substring(3) : "");
    recordSeconds = number(bytes, 244, NUMBER, "duration of a data record");
    int samples = 0;
    for (int s = 0; s < count; s++) {
      signals.add(signal(s, samples * type.bytes()));
      samples += signals.get(s).samples();
      SignalLimits.within(file, "samples per data record", samples, 0, SignalLimits.FRAME_SAMPLES);
    }
    recordBytes = samples * type.bytes();
    records = countRecords();
  }

  /** Where the samples of {@code signal} lie in data record {@code record}. */
  long position(long record, Signal signal) {
    return bytes.length + record * recordBytes + signal.start();
  }

  private long countRecords() {
    long stated = (long) number(bytes, 236, NUMBER, "number of data records");
    long held = recordBytes == 0 ? 0 : (Bytes.size(file) - bytes.length) / recordBytes;
    if (held == 0) {
      throw new BadInputException(file, "is truncated: it holds no whole data record");
    }
    if (stated > held) {
      Warnings.warn(
          "%s: is cut short; reading the %s whole data records of its %s"
              .formatted(file, held, stated));
      return held;
    }
    if (stated <= 0 && bytes.length + held * recordBytes < Bytes.size(file)) {
      Warnings.warn(file + ": its last data record is cut short, and is left out");
    }
    if (stated > 0 && stated < held) {
      Warnings.warn(file + ": ignoring the data after its " + stated + " stated data records");
    }
    return stated > 0 ? stated : held;
  }

  private Signal signal(int s, int start) {
    String label = text(0, 16, s);
    long samples = (long) field(216, s, "samples per data record");
    SignalLimits.within(file, "samples per data record", samples, 0, SignalLimits.FRAME_SAMPLES);
    Signal raw = new Signal(label, "", start, (int) samples, 1, 0);
    if (raw.holdsAnnotations() || samples == 0) {
      return raw;
    }
    if (text(120, NUMBER, s).equals(text(128, NUMBER, s))) {
      return uncalibrated(raw);
    }
    double physicalMin = field(104, s, "physical minimum");
    double digitalMin = field(120, s, "digital minimum");
    double gain =
        (field(112, s, "physical maximum") - physicalMin)
            / (field(128, s, "digital maximum") - digitalMin);
    double offset = physicalMin - digitalMin * gain;
    return gain != 0 && Double.isFinite(gain * Integer.MAX_VALUE + offset)
        ? new Signal(label, text(96, NUMBER, s), start, (int) samples, gain, offset)
        : uncalibrated(raw);
  }

  private Signal uncalibrated(Signal raw) {
    Warnings.warn(
        file
            + ": channel "
            + Table.show(raw.label())
            + " has equal limits, so its values are read as stored, without a unit");
    return raw;
  }

  /** Each field is stored for all signals in turn, after fields that are {@code before} wide. */
  private String text(int before, int width, int s) {
    return Bytes.text(bytes, BLOCK + before * count + width * s, width).trim();
  }

  private double field(int before, int s, String what) {
    return number(
        bytes, BLOCK + before * count + NUMBER * s, NUMBER, what + " of signal " + (s + 1));
  }

  private double number(byte[] from, int at, int width, String what) {
    String text = Bytes.text(from, at, width).trim();
    double value = NumberParser.EITHER.parse(text);
    if (Double.isNaN(value)) {
      throw new BadInputException(
          file, "byte " + at + ": expected the " + what + ", found " + Table.show(text));
    }
    return value;
  }
}
