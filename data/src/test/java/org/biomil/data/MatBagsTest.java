package org.biomil.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.Deflater;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sink;
import us.hebi.matlab.mat.types.Sinks;

class MatBagsTest {
  private static final List<String> EXPECTED =
      List.of("1 1 [[1.0, 2.0], [3.0, 4.0]]", "2 -1 [[5.0, NaN]]");
  private static final double NAN = Double.NaN;

  @TempDir Path folder;

  /** The layouts, each holding the expected bags. */
  static List<MatFile> layouts() {
    Cell classes = cells(2, matrix(2, -1, 1), matrix(1, 0), matrix(1, 0), matrix(1, 0));
    return List.of(
        file(
            "data",
            cells(
                2,
                matrix(2, 1, 3, 2, 4),
                matrix(1, 5, NAN),
                matrix(1, 1, 1),
                Mat5.newString("-1"))),
        file("bags", cells(1, matrix(2, 1, 2, 3, 4), matrix(2, 5, NAN)))
            .addArray("labels", matrix(1, 1, -1)),
        file("features", matrix(3, 1, 5, 3, 2, NAN, 4))
            .addArray("bag_ids", matrix(1, 1, 2, 1))
            .addArray("labels", matrix(3, 1, -1, 1)),
        file(
            "x",
            Mat5.newStruct()
                .set("data", matrix(3, 1, 3, 5, 2, 4, NAN))
                .set("nlab", matrix(3, 2, 2, 1))
                .set("lablist", classes)
                .set("ident", Mat5.newStruct().set("milbag", matrix(3, 1, 1, 2)))));
  }

  static Path write(MatFile content, Path file) throws IOException {
    try (Sink sink = Sinks.newStreamingFile(file.toFile())) {
      Mat5.newWriter(sink).setDeflateLevel(Deflater.NO_COMPRESSION).writeMat(content);
    }
    return file;
  }

  @Test
  void readsEachLayout() throws IOException {
    for (MatFile layout : layouts()) {
      assertThat(BagTableTest.describe(read(layout))).isEqualTo(EXPECTED);
    }
  }

  @Test
  void namesTheCauseOfEachFault() {
    Matrix one = matrix(1, 1);
    assertRefused(file("b", cells(2, one, one, one, matrix(1, 0, 1))), "bag 2: expected one label");
    assertRefused(file("b", cells(1, one, matrix(2, 1, 2, 3, 4))), "as many features in every bag");
    assertRefused(file("b", cells(1, one, one)).addArray("y", one), "expected 2 labels, found 1");
    assertRefused(file("b", cells(1, one, Mat5.newMatrix(0, 0))), "bag 2: expected a real matrix");
    assertRefused(file("b", cells(1, matrix(1, 1 / 0.0))), "found Inf");
    assertRefused(file("b", cells(1, one)).addArray("c", cells(1, one)), "found [b, c]");
    assertRefused(file("ecg", one), "found [ecg]");
  }

  private List<Bag> read(MatFile content) throws IOException {
    return Datasets.read(write(content, folder.resolve("bags.mat"))).bags();
  }

  private void assertRefused(MatFile content, String message) {
    assertThatThrownBy(() -> read(content))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("bags.mat", message);
  }

  private static MatFile file(String name, Array array) {
    return Mat5.newMatFile().addArray(name, array);
  }

  /** Values run down the columns. */
  private static Matrix matrix(int rows, double... values) {
    Matrix matrix = Mat5.newMatrix(rows, values.length / rows);
    for (int i = 0; i < values.length; i++) {
      matrix.setDouble(i, values[i]);
    }
    return matrix;
  }

  private static Cell cells(int rows, Array... values) {
    Cell cells = Mat5.newCell(rows, values.length / rows);
    for (int i = 0; i < values.length; i++) {
      cells.set(i, values[i]);
    }
    return cells;
  }
}
