package org.biomil.data.internal.wfdb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.biomil.data.Mutations;
import org.biomil.data.Recording;
import org.biomil.data.Recordings;
import org.biomil.data.Signals;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SignalFormatsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "8,7", "16,16", "24,24", "32,32", "61,16", "80,8", "160,16", "212,12", "310,10", "311,10"
  })
  void anyRangeOfAnyLayoutComesBack(int format, int bits) {
    Random random = new Random(format);
    for (int round = 0; round < 12; round++) {
      int frames = round == 0 ? 100_000 : 1 + random.nextInt(50);
      int[] perFrame = random.ints(1 + random.nextInt(3), 1, 4).toArray();
      int[] skew = random.ints(perFrame.length, 0, 3).toArray();
      int[][] signals = new int[perFrame.length][];
      Arrays.setAll(
          signals,
          s -> random.ints((long) frames * perFrame[s]).map(v -> v >> (32 - bits)).toArray());
      int offset = random.nextInt(9);
      StringBuilder header = new StringBuilder("r " + signals.length + " 100 " + frames + "\r\n");
      for (int s = 0; s < signals.length; s++) {
        header.append(
            "r.dat %sx%s:%s+%s 50(3)/uV\r\n".formatted(format, perFrame[s], skew[s], offset));
      }
      Signals.write(
          folder.resolve("r.dat"), encode(format, offset, interleave(format, signals, frames)));
      Recording recording =
          Recordings.open(Signals.write(folder.resolve("r.hea"), header.toString()));
      for (int s = 0; s < signals.length; s++) {
        int from = random.nextInt(signals[s].length);
        int count =
            round % 2 == 0 ? signals[s].length - from : random.nextInt(signals[s].length - from);
        int[] signal = signals[s];
        int shift = skew[s] * perFrame[s];
        double[] expected =
            IntStream.range(from + shift, from + shift + count)
                .mapToDouble(
                    i ->
                        i >= signal.length || (format != 8 && signal[i] == -1 << (bits - 1))
                            ? Double.NaN
                            : (signal[i] - 3.0) / 50)
                .toArray();
        assertThat(recording.channels().get(s).rate()).isEqualTo(100 * perFrame[s]);
        assertThat(Arrays.mismatch(recording.read(s, from, count), expected)).isEqualTo(-1);
      }
    }
  }

  /** The fixtures are {@link #synthetic} values, encoded by the reference program flac. */
  @ParameterizedTest
  @CsvSource({"fixed, 516, 3, 1", "stereo, 516, 2, 1", "wide, 524, 2, 1024"})
  void flacFromTheReferenceEncoderComesBack(String name, int format, int channels, int scale) {
    byte[] bytes = Signals.resource(getClass(), name + ".flac");
    Path data = Signals.write(folder.resolve("r.dat"), bytes);
    String lines = ("r.dat " + format + "x2+10 1\n").repeat(channels);
    Path header = Signals.write(folder.resolve("r.hea"), "r " + channels + " 100\n" + lines);
    Recording recording = Recordings.open(header);
    for (int c = 0; c < channels; c++) {
      int channel = c;
      assertThat(recording.channels().get(c).samples()).isEqualTo(2790);
      for (int from : new int[] {2000, 0, 333}) {
        assertThat(recording.readDigital(c, from, 2790 - from))
            .isEqualTo(
                IntStream.range(from + 10, 2800).map(i -> scale * synthetic(channel, i)).toArray());
      }
    }
    assertThat(Mutations.run(data, 150, Signals::readThrough)).isGreaterThan(100);
    bytes[bytes.length - 300] ^= 4;
    Signals.write(data, bytes);
    assertThatThrownBy(() -> Signals.readThrough(header)).hasMessageContaining("FLAC");
  }

  private static int synthetic(int c, int i) {
    if (i >= 2100) {
      return i < 2400 ? (int) ((long) i * i * (31 + c) * 7919 % 4001) - 2000 : 8 * c;
    }
    return i * i / 50 % 700 * 3
        - 1000
        + (i < 1500 ? i * (7 + c) % 11 : 0)
        + (i % 600 < 300 ? c * 40 : 0);
  }

  private static int[] interleave(int format, int[][] signals, int frames) {
    IntStream.Builder all = IntStream.builder();
    for (int f = 0; f < frames; f++) {
      for (int[] signal : signals) {
        for (int i = f * (signal.length / frames); i < (f + 1) * (signal.length / frames); i++) {
          all.add(format == 8 && i > 0 ? signal[i] - signal[i - 1] : signal[i]);
        }
      }
    }
    return all.build().toArray();
  }

  /** The bit layouts of WFDB's signal(5) manual page. */
  private static byte[] encode(int format, int offset, int[] samples) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(new byte[offset]);
    int[] x = Arrays.copyOf(samples, samples.length + 2);
    for (int i = 0; i < samples.length; i += format == 212 ? 2 : format >= 310 ? 3 : 1) {
      int a = x[i];
      int b = x[i + 1];
      int c = x[i + 2];
      switch (format) {
        case 61 -> put(out, 2, Short.reverseBytes((short) a));
        case 80 -> put(out, 1, a + 128);
        case 160 -> put(out, 2, a + 32768);
        case 212 -> put(out, 3, (a & 0xfff) | (b & 0xf00) << 4 | (b & 0xff) << 16);
        case 310 ->
            put(out, 4, (a & 0x3ff) << 1 | (c & 31) << 11 | (b & 0x3ff) << 17 | (c >> 5) << 27);
        case 311 -> put(out, 4, (a & 0x3ff) | (b & 0x3ff) << 10 | (c & 0x3ff) << 20);
        default -> put(out, format / 8, a);
      }
    }
    return out.toByteArray();
  }

  private static void put(ByteArrayOutputStream out, int bytes, int value) {
    IntStream.range(0, bytes).forEach(k -> out.write(value >> (8 * k)));
  }
}
