package org.biomil.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NotesTest {
  @TempDir Path folder;

  private Bag first(String text) throws IOException {
    return Datasets.read(Files.writeString(folder.resolve("table.csv"), text)).bags().get(0);
  }

  @Test
  void whatTracesAMotorUnitIsNoFeature() throws IOException {
    Bag bag = first("bag,area,unit,recording,firing_times\na,5,1,7,0.1\na,6,2,8,0.1 0.2\n");
    assertThat(bag.features().names()).containsExactly("area");
    assertThat(bag.withLabel("x").notes())
        .containsEntry("recording", List.of("7", "8"))
        .containsEntry("firing_times", List.of("0.1", "0.1 0.2"));
  }

  @Test
  void otherTablesKeepAFeatureCalledRecording() throws IOException {
    Bag bag = first("bag,area,recording\na,5,7\n");
    assertThat(bag.features().names()).containsExactly("area", "recording");
  }

  @Test
  void aManifestNamesTheMuscle() throws IOException {
    Files.writeString(folder.resolve("r.csv"), "time,EMG\n0,1\n0.1,2\n0.2,1\n");
    assertThat(first("file,Muscle\nr.csv,biceps\n").notes())
        .containsEntry("muscle", List.of("biceps"));
  }
}
