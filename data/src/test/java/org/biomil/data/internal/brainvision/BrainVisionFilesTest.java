package org.biomil.data.internal.brainvision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.biomil.data.Annotation;
import org.biomil.data.Mutations;
import org.biomil.data.ReadOptions;
import org.biomil.data.Recording;
import org.biomil.data.Recordings;
import org.biomil.data.Signals;
import org.biomil.data.internal.signals.RecordingFormats;
import org.biomil.data.internal.signals.StoredRecording;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BrainVisionFilesTest {
  private static final String HEADER =
      """
      Brain Vision Data Exchange Header File Version 1.0
      [Common Infos]
      DataFile=night.eeg
      MarkerFile=$b.vmrk
      ; DataOrientation=SIDEWAYS
      DataOrientation=%s
      NumberOfChannels=2
      SamplingInterval=4000
      [Binary Infos]
      BinaryFormat=%s
      [Channel Infos]
      Ch1=Cz,,0.5,µV
      Ch2=Pz\\1 left,Cz,,mV
      """;

  @TempDir Path folder;

  private Path write(boolean interleaved, String format, int[]... x) {
    ByteBuffer data =
        ByteBuffer.allocate(2 * x[0].length * (format.endsWith("16") ? 2 : 4))
            .order(ByteOrder.LITTLE_ENDIAN);
    for (int k = 0; k < 2 * x[0].length; k++) {
      int value = interleaved ? x[k % 2][k / 2] : x[k / x[0].length][k % x[0].length];
      switch (format) {
        case "INT_16" -> data.putShort((short) value);
        case "INT_32" -> data.putInt(value);
        default -> data.putFloat(value);
      }
    }
    Signals.write(folder.resolve("night.eeg"), data.array());
    Signals.write(
        folder.resolve("night.vmrk"),
        "[Marker Infos]\nMk1=New Segment,,1,1,0,20240101080000000000\nMk2=Stimulus,S  1,3,25,0\n");
    return Signals.write(
        folder.resolve("night.vhdr"),
        HEADER.formatted(interleaved ? "MULTIPLEXED" : "VECTORIZED", format));
  }

  private Path small(boolean interleaved) {
    return write(interleaved, "INT_16", new int[] {15, 30, 45}, new int[] {1, 2, 3});
  }

  @ParameterizedTest
  @ValueSource(strings = {"INT_16", "INT_32", "IEEE_FLOAT_32"})
  void whatIsWrittenComesBack(String format) {
    Random random = new Random(format.hashCode());
    for (int round = 0; round < 6; round++) {
      int length = 1 + random.nextInt(300);
      int[][] x = {
        random.ints(length, -32768, 32768).toArray(), random.ints(length, -99, 99).toArray()
      };
      Recording read = Recordings.open(write(round % 2 == 0, format, x));
      assertThat(Signals.all(read, 0))
          .containsExactly(Arrays.stream(x[0]).mapToDouble(v -> v / 2.0).toArray());
      assertThat(Signals.all(read, 1))
          .containsExactly(Arrays.stream(x[1]).asDoubleStream().toArray());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"night.vhdr", "night.eeg", "night.vmrk"})
  void anyOfItsFilesNamesTheRecording(String name) {
    small(true);
    StoredRecording read = RecordingFormats.open(folder.resolve(name), ReadOptions.none());
    assertThat(Signals.describe(read))
        .isEqualTo("Cz [uV] 250 x 3 from 7.5; Pz, left [mV] 250 x 3 from 1");
    assertThat(read.annotations())
        .containsExactly(new Annotation(0, 0, "New Segment"), new Annotation(0.008, 0.1, "S  1"));
    assertThat(read.files()).hasSize(3);
  }

  @Test
  void aCutFileIsReadOnlyIfItsChannelsTakeTurns() {
    Path interleaved = small(true);
    Signals.write(folder.resolve("night.eeg"), new byte[10]);
    assertThat(Recordings.open(interleaved).channels().get(0).samples()).isEqualTo(2);
    Path consecutive = small(false);
    Signals.write(folder.resolve("night.eeg"), new byte[10]);
    assertThatThrownBy(() -> Recordings.open(consecutive)).hasMessageContaining("truncated");
  }

  @Test
  void mutantsAreReadOrRefused() {
    Path header = small(true);
    assertThat(Mutations.run(header, 300, Signals::readThrough)).isPositive();
    assertThat(Mutations.run(folder.resolve("night.vmrk"), 150, Signals::readThrough)).isPositive();
  }
}
