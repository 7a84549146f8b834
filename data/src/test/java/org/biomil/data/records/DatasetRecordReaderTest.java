package org.biomil.data.records;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.datavec.api.split.FileSplit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DatasetRecordReaderTest {
  @TempDir Path folder;

  @Test
  void givesASequenceForEachBagWithItsClassLast() throws Exception {
    Path file = Files.writeString(folder.resolve("b.csv"), "10,a,1,2\n9,b,3,4\n10,a,5,\n");
    try (DatasetRecordReader reader = new DatasetRecordReader().withColumns("label", "bag")) {
      reader.initialize(new FileSplit(file.toFile()));
      assertThat(reader.getLabels()).containsExactly("9", "10");
      assertThat(reader.sequenceRecord()).hasToString("[[1.0, 2.0, 1], [5.0, NaN, 1]]");
      assertThat(reader.next()).hasToString("[3.0, 4.0, 0]");
      assertThat(reader.hasNext()).isFalse();
    }
  }

  @Test
  void givesTheSamplesOfEachStrip() throws Exception {
    Files.writeString(folder.resolve("s.csv"), "a,b\n1,5\n2,6\n3,7\n4,8\n");
    Path file = Files.writeString(folder.resolve("m.csv"), "file,start,end\ns.csv,0.5,1.5\n");
    try (DatasetRecordReader reader = new DatasetRecordReader().withRate(2).withChannels("b")) {
      reader.initialize(new FileSplit(file.toFile()));
      assertThat(reader.getLabels()).isNull();
      assertThat(reader.sequenceRecord()).hasToString("[[6.0], [7.0]]");
    }
  }
}
