package org.biomil.data.internal.hdf5;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.DatasetCreationOptions;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.biomil.data.Mutations;
import org.biomil.data.Recording;
import org.biomil.data.Recordings;
import org.biomil.data.Signals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** h5py wrote the resources. Sample {@code i} of channel {@code c} in them is {@code 10 i + c}. */
class Hdf5FilesTest {
  @TempDir Path folder;

  private Path resource(String name) {
    return Signals.write(folder.resolve(name), Signals.resource(getClass(), name));
  }

  @ParameterizedTest
  @CsvSource({
    "groups.h5, Fz [uV] 250 x 20 from 0; Cz [uV] 250 x 20 from 1; Pz [uV] 250 x 20 from 2; ppg [] 50 x 4 from 5",
    "growing.h5, ch1 [] 250 x 20 from 0; ch2 [] 250 x 20 from 1; ch3 [] 250 x 20 from 2",
    "records.h5, ecg [] 250 x 20 from 1",
    "struct.mat, Fz [uV] 250 x 20 from 0; Cz [uV] 250 x 20 from 1; Pz [uV] 250 x 20 from 2"
  })
  void filesOfAnotherWriterAreReadAndTheirMutantsReadOrRefused(String name, String expected) {
    Path file = resource(name);
    Recording read = Recordings.open(file);
    assertThat(Signals.describe(read)).isEqualTo(expected);
    for (int c = 0; c < Math.min(3, read.channels().size()); c++) {
      double[] values = Signals.all(read, c);
      assertThat(values)
          .containsExactly(IntStream.range(0, 20).mapToDouble(i -> values[0] + 10 * i).toArray());
    }
    assertThat(Mutations.run(file, Integer.getInteger("mutants", 60), Signals::readThrough))
        .isPositive();
  }

  @Test
  void whatIsWrittenComesBackInAnyChunks() {
    Random random = new Random(7);
    for (int round = 0; round < 12; round++) {
      int channels = 2 + random.nextInt(3);
      int length = 5 + random.nextInt(200);
      boolean timeFirst = round % 2 == 0;
      double[][] x = new double[timeFirst ? length : channels][];
      Arrays.setAll(x, row -> random.doubles(timeFirst ? channels : length).toArray());
      DatasetCreationOptions chunked =
          DatasetCreationOptions.builder()
              .chunkDimensions(1 + random.nextInt(x.length), 1 + random.nextInt(x[0].length))
              .shuffle()
              .deflate()
              .build();
      Path file = folder.resolve("round" + round);
      try (WritableHdfFile out = HdfFile.write(file)) {
        out.putDataset("ecg", x, round < 2 ? DatasetCreationOptions.DEFAULT : chunked);
        out.putDataset("fs", 250);
      }
      Recording read = Recordings.open(file);
      int c = random.nextInt(channels);
      assertThat(read.channels().get(c).rate()).isEqualTo(250);
      assertThat(read.read(c, 3, length - 3))
          .containsExactly(
              IntStream.range(3, length).mapToDouble(i -> timeFirst ? x[i][c] : x[c][i]).toArray());
    }
  }

  @Test
  void aDatasetThatUnpacksToGigabytesIsRefused() {
    assertThatThrownBy(() -> Recordings.open(resource("huge.h5")))
        .hasMessageContaining("unpacked size");
  }
}
