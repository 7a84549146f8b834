package org.biomil.data.internal.signals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.biomil.data.Channel;
import org.biomil.data.Mutations;
import org.biomil.data.Recording;
import org.biomil.data.Recordings;
import org.biomil.data.Signals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArrayFormatsTest {
  @TempDir Path folder;

  private Path npy(String type, boolean fortran, String shape, byte[] data) {
    String header =
        "{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }\n"
            .formatted(type, fortran ? "True" : "False", shape);
    String all =
        "\u0093NUMPY\1\0"
            + (char) header.length()
            + "\0"
            + header
            + new String(data, StandardCharsets.ISO_8859_1);
    return Signals.write(folder.resolve("array"), all.getBytes(StandardCharsets.ISO_8859_1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"<f8", ">f4", "<i2", ">i4", "<i8", "|i1"})
  void npyComesBackInEveryOrientation(String type) {
    Random random = new Random(type.hashCode());
    for (int round = 0; round < 12; round++) {
      int channels = 1 + random.nextInt(4);
      int length = 5 + random.nextInt(60);
      boolean timeFirst = round % 2 == 0;
      boolean fortran = round % 4 < 2;
      double[][] x = new double[channels][];
      Arrays.setAll(x, c -> random.ints(length, -128, 128).asDoubleStream().toArray());
      ByteBuffer data = ByteBuffer.allocate(8 * channels * length);
      data.order(type.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
      for (int k = 0; k < channels * length; k++) {
        double v = timeFirst == fortran ? x[k / length][k % length] : x[k % channels][k / channels];
        switch (type.substring(1)) {
          case "f8" -> data.putDouble(v);
          case "f4" -> data.putFloat((float) v);
          case "i2" -> data.putShort((short) v);
          case "i4" -> data.putInt((int) v);
          case "i8" -> data.putLong((long) v);
          default -> data.put((byte) v);
        }
      }
      String shape = timeFirst ? length + ", " + channels : "1, " + channels + ", " + length;
      Recording read = Recordings.open(npy(type, fortran, shape, data.array()), Signals.AT_100_HZ);
      int c = random.nextInt(channels);
      assertThat(read.channels()).hasSize(channels);
      assertThat(read.read(c, 2, length - 2)).containsExactly(Arrays.copyOfRange(x[c], 2, length));
    }
  }

  @Test
  void npyOfHalfFloats() {
    Path file = npy(">f2", false, "4,", new byte[] {0x3c, 0, (byte) 0xc1, 0, 0, 1, 0x7c, 0});
    assertThat(Signals.all(Recordings.open(file, Signals.AT_100_HZ), 0))
        .containsExactly(1, -2.5, 0x1p-24, Double.NaN);
    assertThat(Mutations.run(file, 300, Signals::readThrough)).isPositive();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "|O; 2,; real numbers",
        "<f8; 2, 2, 2; shape [2, 2, 2]",
        "<f8; 4000000000,; truncated"
      })
  void npyFaultsAreNamed(String type, String shape, String message) {
    assertThatThrownBy(() -> Signals.readThrough(npy(type, false, shape, new byte[64])))
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 16, 24, 32})
  void wavFromTheJdkComesBack(int bits) throws IOException {
    int[] samples = new Random(bits).ints(300).map(v -> v >> (32 - bits)).toArray();
    int size = bits / 8;
    byte[] bytes = new byte[samples.length * size];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) (samples[i / size] >> (8 * (i % size)));
    }
    Path file = folder.resolve("sound.bin");
    AudioFormat format = new AudioFormat(4000, bits, 3, true, false);
    AudioSystem.write(
        new AudioInputStream(new ByteArrayInputStream(bytes), format, 100),
        AudioFileFormat.Type.WAVE,
        file.toFile());
    Recording read = Recordings.open(file);
    assertThat(read.channels().get(2)).isEqualTo(new Channel("ch3", "", 4000, 100));
    double[] values = read.read(2, 10, 90);
    for (int i = 0; i < values.length; i++) {
      assertThat(values[i]).isEqualTo(samples[3 * (i + 10) + 2] / Math.pow(2, bits - 1));
    }
    Signals.write(folder.resolve("cut.wav"), Arrays.copyOf(Files.readAllBytes(file), 100));
    assertThatThrownBy(() -> Recordings.open(folder.resolve("cut.wav")))
        .hasMessageContaining("truncated");
    assertThat(Mutations.run(file, 150, Signals::readThrough)).isPositive();
  }
}
