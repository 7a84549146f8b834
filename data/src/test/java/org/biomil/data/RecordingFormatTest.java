package org.biomil.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.biomil.data.records.SignalRecordReader;
import org.datavec.api.split.FileSplit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordingFormatTest {
  @TempDir Path folder;

  /** A title, a rate and samples between spaces, with a mark at 1.5 s. */
  private static final class Trace implements RecordingFormat {
    @Override
    public List<String> extensions() {
      return List.of("trace");
    }

    @Override
    public boolean recognises(Path file, String start) {
      return start.startsWith("TRACE ") || RecordingFormat.super.recognises(file, start);
    }

    @Override
    public Recording open(Path file, ReadOptions options) throws IOException {
      String[] words = Files.readString(file).split(" ", -1);
      double rate = options.rate().orElse(Double.parseDouble(words[1]));
      double[] samples = Arrays.stream(words).skip(2).mapToDouble(Double::parseDouble).toArray();
      return new Recording() {
        @Override
        public String name() {
          return "any name";
        }

        @Override
        public List<Channel> channels() {
          return List.of(new Channel("", "mV", rate, samples.length));
        }

        @Override
        public double[] read(int channel, long from, int count) {
          return count == samples.length
              ? samples
              : Arrays.copyOfRange(samples, (int) from, (int) from + count);
        }

        @Override
        public List<Annotation> annotations() {
          return List.of(new Annotation(1.5, 0, "V"));
        }
      };
    }
  }

  @BeforeAll
  static void register() {
    Recordings.register(new Trace());
  }

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void opensByContentBeforeAnyBuiltInFormat() throws IOException {
    Path file = write("a.txt", "TRACE 2 1 2 3 4");
    Recording recording = Recordings.open(file, ReadOptions.none().withRate(8));
    assertThat(recording.name()).isEqualTo(file.toString());
    assertThat(recording.channels()).containsExactly(new Channel("ch1", "mV", 8, 4));
    recording.read(0, 0, 4)[0] = 99;
    assertThat(recording.read(0, 0, 4)).containsExactly(1, 2, 3, 4);
  }

  @Test
  void worksInManifestsFoldersWindowsAndDataVec() throws Exception {
    Path first = write("all/ill/a.TRACE", "x 2 1 2 3 4");
    write("all/well/b.trace", "x 2 5 6");
    Path manifest =
        write(
            "list.csv",
            "file,label,beats\nall/ill/a.TRACE,ill,all/ill/a.TRACE\nall/well/b,well,\n");
    for (Path source : List.of(manifest, folder.resolve("all"))) {
      List<Bag> bags = Datasets.read(source).bags();
      assertThat(bags).extracting(bag -> bag.label().orElseThrow()).containsExactly("ill", "well");
      assertThat(bags.get(1).segment().recording().read(0, 0, 2)).containsExactly(5, 6);
    }
    assertThat(Datasets.read(manifest).bags().get(0).beats().orElseThrow())
        .extracting(Annotation::time)
        .containsExactly(1.5);
    Dataset strips =
        Windows.ofSeconds(1).labelFrom("edf:V").write(List.of(first), folder.resolve("strips.csv"));
    assertThat(strips.bags())
        .extracting(bag -> bag.label().orElseThrow())
        .containsExactly("none", "V");
    try (SignalRecordReader reader = new SignalRecordReader()) {
      reader.initialize(new FileSplit(first.toFile()));
      assertThat(reader.sequenceRecord())
          .extracting(step -> step.get(0).toInt())
          .containsExactly(1, 2, 3, 4);
    }
    assertThatThrownBy(() -> Datasets.read(first)).hasMessageContaining("is a recording");
  }

  @Test
  void aFaultNamesTheFile() throws IOException {
    Path damaged = write("damaged.trace", "x 2 1 oops");
    assertThatThrownBy(() -> Recordings.open(damaged))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(damaged + ": cannot be read as trace", "oops");
    Path still = write("still.trace", "x 0 1");
    assertThatThrownBy(() -> Recordings.open(still))
        .hasMessageContainingAll("still.trace", "sampling rate");
    assertThatThrownBy(() -> Recordings.open(folder.resolve("absent.trace")))
        .hasMessageContaining("no such file");
  }
}
