package org.biomil.data.internal.mat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import org.biomil.data.Channel;
import org.biomil.data.Mutations;
import org.biomil.data.Recording;
import org.biomil.data.Recordings;
import org.biomil.data.Signals;
import org.biomil.data.internal.messages.Warnings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sink;
import us.hebi.matlab.mat.types.Sinks;

class MatSignalsTest {
  @TempDir Path folder;

  private Path save(MatFile content, boolean compressed, ByteOrder order) throws IOException {
    Path file = folder.resolve("signal.mat");
    Files.deleteIfExists(file);
    try (Sink sink = Sinks.newStreamingFile(file.toFile())) {
      Mat5.newWriter(sink.order(order)).setDeflateLevel(compressed ? 1 : 0).writeMat(content);
    }
    return file;
  }

  private static Matrix matrix(boolean timeDown, double[]... x) {
    Matrix matrix =
        timeDown ? Mat5.newMatrix(x[0].length, x.length) : Mat5.newMatrix(x.length, x[0].length);
    for (int c = 0; c < x.length; c++) {
      for (int i = 0; i < x[c].length; i++) {
        matrix.setDouble(timeDown ? i : c, timeDown ? c : i, x[c][i]);
      }
    }
    return matrix;
  }

  private static MatFile labelled(boolean timeDown, double[]... x) {
    Cell labels = Mat5.newCell(1, 2).set(0, Mat5.newString("II")).set(1, Mat5.newString("V1"));
    return Mat5.newMatFile()
        .addArray("units", Mat5.newString("uV"))
        .addArray(
            "ECG",
            Mat5.newStruct()
                .set("Fs", Mat5.newScalar(500))
                .set("data", matrix(timeDown, x))
                .set("labels", labels));
  }

  @Test
  void aStructureComesBackHoweverItIsSaved() throws IOException {
    Random random = new Random(5);
    for (int round = 0; round < 8; round++) {
      int length = 3 + random.nextInt(500);
      double[][] x = {random.doubles(length).toArray(), random.doubles(length).toArray()};
      ByteOrder order = round < 4 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
      Recording read = Recordings.open(save(labelled(round % 2 == 0, x), round % 4 < 2, order));
      assertThat(read.channels())
          .containsExactly(
              new Channel("II", "uV", 500, length), new Channel("V1", "uV", 500, length));
      assertThat(read.read(1, 1, length - 1)).containsExactly(Arrays.copyOfRange(x[1], 1, length));
    }
  }

  @Test
  void vectorsAreChannelsAndTimesGiveTheRate() throws IOException {
    MatFile content =
        Mat5.newMatFile()
            .addArray("ecg_mV", matrix(true, new double[] {1, 2, 3}))
            .addArray("t", matrix(true, new double[] {0, 0.25, 0.5}))
            .addArray("peaks", matrix(true, new double[] {1, 3}))
            .addArray("ppg", matrix(false, new double[] {4, 5, 6}));
    assertThat(Recordings.open(save(content, true, ByteOrder.LITTLE_ENDIAN)).channels())
        .containsExactly(new Channel("ecg", "mV", 4, 3), new Channel("ppg", "", 4, 3));
  }

  private static Cell texts(String... values) {
    Cell cell = Mat5.newCell(values.length, 1);
    IntStream.range(0, values.length).forEach(i -> cell.set(i, Mat5.newString(values[i])));
    return cell;
  }

  @Test
  void biopacStatesAnIntervalAndItsUnit() throws IOException {
    MatFile content =
        Mat5.newMatFile()
            .addArray("data", matrix(true, new double[] {1, 2, 3}, new double[] {4, 5, 6}))
            .addArray("labels", texts("ECG", "PPG"))
            .addArray("units", texts("mV", "Volts"))
            .addArray("isi", Mat5.newScalar(1))
            .addArray("isi_units", Mat5.newString("ms"))
            .addArray("start_sample", Mat5.newScalar(0));
    Path file = save(content, true, ByteOrder.LITTLE_ENDIAN);
    Path packed =
        Signals.write(folder.resolve("signal.mat.gz"), Signals.gzip(Files.readAllBytes(file)));
    for (Path path : List.of(file, packed)) {
      assertThat(Signals.describe(Recordings.open(path)))
          .isEqualTo("ECG [mV] 1000 x 3 from 1; PPG [V] 1000 x 3 from 4");
    }
  }

  @Test
  void labChartJoinsItsChannelsAndBlocks() throws IOException {
    MatFile content =
        Mat5.newMatFile()
            .addArray("data", matrix(false, new double[] {1, 2, 3, 4, 5, 6, 7, 8, 9}))
            .addArray("datastart", matrix(true, new double[] {1, -1, 5}, new double[] {7, -1, 9}))
            .addArray("dataend", matrix(true, new double[] {4, -1, 6}, new double[] {8, -1, 9}))
            .addArray(
                "samplerate",
                matrix(true, new double[] {1000, 0, 500}, new double[] {1000, 0, 500}))
            .addArray("titles", texts("ECG", "Off", "Pulse"))
            .addArray("unittext", texts("V", "mV"))
            .addArray(
                "unittextmap", matrix(true, new double[] {2, -1, 1}, new double[] {2, -1, 1}));
    Path file = save(content, false, ByteOrder.LITTLE_ENDIAN);
    assertThat(Signals.describe(Recordings.open(file)))
        .isEqualTo("ECG [mV] 1000 x 4 from 1; Pulse [V] 500 x 2 from 5");
    assertThat(Warnings.said()).anyMatch(warning -> warning.contains("first of its 2 blocks"));
    assertThat(Mutations.run(file, 300, Signals::readThrough)).isPositive();
    content
        .addArray("scaleoffset", matrix(true, new double[] {1, 0, 0}))
        .addArray("scaleunits", matrix(true, new double[] {0.5, 1, 1}));
    assertThat(Signals.all(Recordings.open(save(content, true, ByteOrder.LITTLE_ENDIAN)), 0))
        .containsExactly(1, 1.5, 2, 2.5);
  }

  @Test
  void aVariableThatUnpacksToGigabytesIsRefused() throws IOException {
    byte[] header = Files.readAllBytes(save(Mat5.newMatFile(), false, ByteOrder.LITTLE_ENDIAN));
    Deflater deflater = new Deflater();
    deflater.setInput(new byte[] {14, 0, 0, 0, 0, 0, 0, 0x70});
    deflater.finish();
    byte[] packed = new byte[64];
    int size = deflater.deflate(packed);
    deflater.end();
    ByteBuffer bytes = ByteBuffer.allocate(136 + size).order(ByteOrder.LITTLE_ENDIAN);
    bytes.put(header).putInt(15).putInt(size).put(packed, 0, size);
    Path file = Signals.write(folder.resolve("bomb.mat"), bytes.array());
    assertThatThrownBy(() -> MatFiles.read(file)).hasMessageContaining("unpacked size");
  }

  @Test
  void mutantsAreReadOrRefused() throws IOException {
    for (boolean compressed : new boolean[] {false, true}) {
      Path file =
          save(labelled(true, new double[5], new double[5]), compressed, ByteOrder.LITTLE_ENDIAN);
      assertThat(Mutations.run(file, 400, Signals::readThrough)).isPositive();
      assertThat(Mutations.run(file, 400, MatFiles::read)).isPositive();
    }
  }
}
