package org.biomil.data.internal.arrays;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.biomil.data.Channel;
import org.biomil.data.Mutations;
import org.biomil.data.ReadOptions;
import org.biomil.data.Recording;
import org.biomil.data.Recordings;
import org.biomil.data.Signals;
import org.biomil.data.internal.signals.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NpzTest {
  @TempDir Path folder;

  private static byte[] array(String type, String shape, byte[] data) {
    String header =
        "{'descr': '%s', 'fortran_order': False, 'shape': (%s), }\n".formatted(type, shape);
    return ("\u0093NUMPY\1\0"
            + (char) header.length()
            + "\0"
            + header
            + new String(data, StandardCharsets.ISO_8859_1))
        .getBytes(StandardCharsets.ISO_8859_1);
  }

  private static byte[] numbers(String shape, double... values) {
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * values.length);
    bytes.asDoubleBuffer().put(values);
    return array(">f8", shape, bytes.array());
  }

  private Path archive(Map<String, byte[]> arrays) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> array : new TreeMap<>(arrays).entrySet()) {
        ZipEntry entry = new ZipEntry(array.getKey() + ".npy");
        entry.setTime(0);
        zip.putNextEntry(entry);
        zip.write(array.getValue());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Signals.write(folder.resolve("signal.npz"), bytes.toByteArray());
  }

  @Test
  void whatIsSavedComesBack() {
    Random random = new Random(9);
    for (int round = 0; round < 10; round++) {
      double[] ecg = random.doubles(2 + random.nextInt(900)).toArray();
      Recording read =
          Recordings.open(
              archive(Map.of("ecg", numbers(ecg.length + ",", ecg), "fs", numbers("", 250))));
      assertThat(read.channels()).containsExactly(new Channel("ecg", "", 250, ecg.length));
      assertThat(Signals.all(read, 0)).containsExactly(ecg);
    }
  }

  @Test
  void textsNameTheChannelsAndPicklesAreLeftAlone() {
    Path file =
        archive(
            Map.of(
                "x", numbers("3, 2", 1, 2, 3, 4, 5, 6),
                "time_ms", numbers("3,", 0, 4, 8),
                "ch_names", array("<U2", "2,", "I\0V1".getBytes(Charset.forName("UTF-32LE"))),
                "units", array("|S2", "", "mV".getBytes(StandardCharsets.US_ASCII)),
                "meta", array("|O", "", new byte[] {(byte) 0x80, 4})));
    assertThat(Signals.describe(Recordings.open(file)))
        .isEqualTo("I [mV] 250 x 3 from 1; V1 [mV] 250 x 3 from 2");
    assertThat(Mutations.run(file, 200, Signals::readThrough)).isPositive();
  }

  @Test
  void arraysMayHaveRatesOfTheirOwn() {
    Path file =
        archive(
            Map.of(
                "ecg",
                numbers("4,", 1, 2, 3, 4),
                "ecg_fs",
                numbers("", 200),
                "ppg",
                numbers("2,", 7, 8),
                "fs_ppg",
                numbers("", 100),
                "heart_rate",
                numbers("", 60)));
    assertThat(Signals.describe(Recordings.open(file)))
        .isEqualTo("ecg [] 200 x 4 from 1; ppg [] 100 x 2 from 7");
  }

  @Test
  void theUserMayNameTheTimes() {
    Path file = archive(Map.of("a", numbers("3,", 10, 12, 14), "b", numbers("3,", 5, 1, 2)));
    for (String column : List.of("a (ms)", "1 (ms)")) {
      assertThat(Signals.describe(Recordings.open(file, ReadOptions.none().withTimeColumn(column))))
          .isEqualTo("b [] 500 x 3 from 5");
    }
  }

  @Test
  void statedSizesAreNotTrusted() {
    assertThatThrownBy(() -> Signals.readThrough(archive(Map.of("x", numbers("4000000000,", 1)))))
        .hasMessageContaining("unpacked size");
    assertThatThrownBy(() -> Signals.readThrough(archive(Map.of("x", numbers("40,", 1)))))
        .hasMessageContaining("'x.npy' is damaged");
  }

  @Test
  void mutantsInsideTheArchiveAreReadOrRefused() {
    Path inner = Signals.write(folder.resolve("inner"), numbers("3, 2", 1, 2, 3, 4, 5, 6));
    assertThat(
            Mutations.run(
                inner,
                200,
                mutant -> Signals.readThrough(archive(Map.of("x", Bytes.all(mutant, 1000))))))
        .isPositive();
  }
}
