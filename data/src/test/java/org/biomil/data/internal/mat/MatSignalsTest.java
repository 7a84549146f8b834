package org.biomil.data.internal.mat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.Deflater;
import org.biomil.data.Channel;
import org.biomil.data.Mutations;
import org.biomil.data.Recording;
import org.biomil.data.Recordings;
import org.biomil.data.Signals;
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
