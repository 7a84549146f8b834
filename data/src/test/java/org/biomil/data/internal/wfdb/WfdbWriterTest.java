package org.biomil.data.internal.wfdb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.biomil.data.Annotation;
import org.biomil.data.Channel;
import org.biomil.data.Recording;
import org.biomil.data.Recordings;
import org.biomil.data.SharedData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WfdbWriterTest {
  @TempDir Path folder;

  @Test
  void signalsComeBackToSixteenBitsUnderEveryName() {
    Random random = new Random(1);
    double[][] samples = {
      random.doubles(5000, -3, 3).toArray(), random.doubles(5000, 0, 900).toArray()
    };
    samples[1][7] = Double.NaN;
    List<Channel> channels =
        List.of(new Channel("lead II", "mV", 128.5, 5000), new Channel("EMG", "uV", 128.5, 5000));
    Path header = WfdbWriter.write(folder.resolve("r"), channels, samples, List.of("simulated"));
    assertThat(Wfdb.open(header).verify()).isEmpty();
    for (String name : List.of("r", "r.hea", "r.dat", "x/../r")) {
      Recording read = Recordings.open(folder.resolve(name));
      assertThat(read.name()).isEqualTo(header.toString());
      assertThat(read.channels()).isEqualTo(channels);
      assertThat(read.read(0, 0, 5000)).containsExactly(samples[0], within(3.0 / 32767));
      assertThat(read.read(1, 7, 1)[0]).isNaN();
      assertThat(read.read(1, 4999, 1)[0]).isCloseTo(samples[1][4999], within(900.0 / 32767));
    }
  }

  @Test
  void annotationsComeBack() {
    Random random = new Random(2);
    List<String> labels = List.of("N", "V", "/", "~", "odd", "même");
    List<Annotation> written = new ArrayList<>();
    long tick = 0;
    for (int i = 0; i < 500; i++) {
      tick += 1 + random.nextInt(i % 7 == 0 ? 200_000 : 1100);
      written.add(new Annotation(tick / 250.0, 0, labels.get(random.nextInt(labels.size()))));
    }
    WfdbWriter.writeAnnotations(folder.resolve("r.atr"), 250, written);
    assertThat(WfdbAnnotations.read(folder.resolve("r.atr"))).isEqualTo(written);
  }

  @Test
  void rhythmsLastUntilTheNextOrTheEnd() {
    Path file = folder.resolve("r.atr");
    WfdbWriter.writeAnnotations(
        file, 100, List.of(new Annotation(1, 0, "(N"), new Annotation(4, 0, "(AFIB")));
    assertThat(WfdbAnnotations.read(file, Recording.of(List.of("a"), 1, new double[10])))
        .containsExactly(new Annotation(1, 3, "(N"), new Annotation(4, 6, "(AFIB"));
  }

  @Test
  void mitBihHasItsPublishedBeatCountsAndChecksums() {
    Path mitdb = SharedData.path("mitdb");
    List<String> beats = new ArrayList<>();
    for (int record = 100; record <= 234; record++) {
      Path header = mitdb.resolve(record + ".hea");
      if (header.toFile().exists()) {
        assertThat(Wfdb.open(header).verify()).isEmpty();
        WfdbAnnotations.read(mitdb.resolve(record + ".atr")).stream()
            .map(Annotation::label)
            .filter(WfdbAnnotations::isBeat)
            .forEach(beats::add);
      }
    }
    assertThat(beats.size()).isEqualTo(109_494);
    assertThat(beats.stream().filter("V"::equals).count()).isEqualTo(7130);
  }
}
