package org.biomil.data.internal.wfdb;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.biomil.data.Annotation;
import org.biomil.data.Channel;
import org.biomil.data.internal.files.AtomicFiles;

/** Writes WFDB records in format 16, and their annotations. Each file is written atomically. */
public final class WfdbWriter {
  private static final int FRAMES_PER_WRITE = 1 << 12;
  private static final int MAX_TEXT_BYTES = 255;

  private WfdbWriter() {}

  /**
   * Writes {@code record.dat}, then {@code record.hea}. Each channel gets the largest power of two
   * as its gain that fits its values into 16 bits; NaN is stored as an invalid sample.
   *
   * @param record the path without an extension; its name must have no spaces
   * @param channels names and units; all must have one rate and one length
   * @param samples physical values, {@code [channel][sample]}
   * @param comments lines for the end of the header, without the {@code #}
   * @return the header
   */
  public static Path write(
      Path record, List<Channel> channels, double[][] samples, List<String> comments) {
    Channel first = channels.get(0);
    if (channels.stream().anyMatch(c -> c.rate() != first.rate())
        || Arrays.stream(samples).anyMatch(s -> s.length != first.samples())) {
      throw new IllegalArgumentException("expected channels of one rate and length: " + channels);
    }
    String name = String.valueOf(record.getFileName());
    double[] gains = Arrays.stream(samples).mapToDouble(WfdbWriter::gain).toArray();
    AtomicFiles.write(record.resolveSibling(name + ".dat"), out -> frames(samples, gains, out));
    StringBuilder text = new StringBuilder();
    text.append(name + " " + channels.size() + " " + plain(first.rate()));
    text.append(" " + first.samples() + "\n");
    for (int c = 0; c < channels.size(); c++) {
      text.append(name + ".dat 16 " + signalFields(channels.get(c), samples[c], gains[c]) + "\n");
    }
    comments.forEach(comment -> text.append("# " + comment + "\n"));
    Path header = record.resolveSibling(name + ".hea");
    AtomicFiles.writeText(header, out -> out.append(text));
    return header;
  }

  /**
   * Writes an annotation file that states its own time resolution. A label that is a standard
   * symbol is stored as such, one that starts with {@code (} as a rhythm change, any other as a
   * comment.
   *
   * @param rate ticks per second, usually the record's sampling rate
   */
  public static void writeAnnotations(Path file, double rate, List<Annotation> annotations) {
    List<Annotation> sorted =
        annotations.stream().sorted(Comparator.comparingDouble(Annotation::time)).toList();
    AtomicFiles.write(
        file,
        out -> {
          annotation(out, 0, AnnotationCodes.RESOLUTION + plain(rate));
          long previous = 0;
          for (Annotation annotation : sorted) {
            long tick = Math.round(annotation.time() * rate);
            annotation(out, Math.toIntExact(tick - previous), annotation.label());
            previous = tick;
          }
          word(out, 0);
        });
  }

  private static double gain(double[] values) {
    double peak = Arrays.stream(values).filter(Double::isFinite).map(Math::abs).max().orElse(0);
    return peak == 0 ? 1 : Math.scalb(1.0, Math.getExponent(Short.MAX_VALUE / peak));
  }

  private static short digital(double value, double gain) {
    return Double.isFinite(value) ? (short) Math.round(value * gain) : Short.MIN_VALUE;
  }

  private static void frames(double[][] samples, double[] gains, OutputStream out)
      throws IOException {
    int length = samples[0].length;
    for (int from = 0; from < length; from += FRAMES_PER_WRITE) {
      int to = Math.min(length, from + FRAMES_PER_WRITE);
      ByteBuffer bytes = ByteBuffer.allocate((to - from) * samples.length * Short.BYTES);
      bytes.order(ByteOrder.LITTLE_ENDIAN);
      for (int i = from; i < to; i++) {
        for (int c = 0; c < samples.length; c++) {
          bytes.putShort(digital(samples[c][i], gains[c]));
        }
      }
      out.write(bytes.array());
    }
  }

  private static String signalFields(Channel channel, double[] values, double gain) {
    short checksum = (short) Arrays.stream(values).mapToInt(v -> digital(v, gain)).sum();
    String unit = channel.unit().isBlank() ? "NU" : channel.unit().replace(' ', '_');
    return plain(gain)
        + "/"
        + unit
        + " 16 0 "
        + digital(values[0], gain)
        + " "
        + checksum
        + " 0 "
        + channel.name();
  }

  private static void annotation(OutputStream out, int interval, String label) throws IOException {
    boolean near = interval >= 0 && interval <= AnnotationCodes.DATA_MASK;
    if (!near) {
      word(out, AnnotationCodes.SKIP << AnnotationCodes.DATA_BITS);
      word(out, interval >> 16);
      word(out, interval);
    }
    int standard = AnnotationCodes.code(label);
    int worded = label.startsWith("(") ? AnnotationCodes.RHYTHM : AnnotationCodes.NOTE;
    word(
        out,
        (standard < 0 ? worded : standard) << AnnotationCodes.DATA_BITS | (near ? interval : 0));
    if (standard < 0) {
      byte[] text = label.getBytes(StandardCharsets.UTF_8);
      int length = Math.min(text.length, MAX_TEXT_BYTES);
      word(out, AnnotationCodes.TEXT << AnnotationCodes.DATA_BITS | length);
      out.write(Arrays.copyOf(text, length + length % 2));
    }
  }

  private static void word(OutputStream out, int word) throws IOException {
    out.write(word);
    out.write(word >> 8);
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
