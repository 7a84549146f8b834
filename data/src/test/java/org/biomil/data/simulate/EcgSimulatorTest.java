package org.biomil.data.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.biomil.data.Annotation;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Datasets;
import org.biomil.data.internal.beats.QrsDetector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EcgSimulatorTest {
  private static final EcgSimulator SMALL =
      EcgSimulator.defaults().subjects(8).seconds(45).rate(250);

  @Test
  void labelsAgreeWithTheAnnotationsAndSubjectsAreDivided(@TempDir Path folder) {
    SMALL.write(folder);
    List<Bag> all = Datasets.read(folder.resolve("manifest.csv")).bags();
    assertThat(all).hasSize(32).extracting(bag -> bag.label().orElseThrow()).contains("V", "none");
    for (Bag bag : all) {
      boolean ventricular =
          bag.beats().orElseThrow().stream().anyMatch(beat -> beat.label().equals("V"));
      assertThat(bag.label()).contains(ventricular ? "V" : "none");
    }
    assertThat(subjects(folder.resolve("train.csv")))
        .hasSize(6)
        .doesNotContainAnyElementsOf(subjects(folder.resolve("test.csv")));
    assertThat(folder.resolve("ecg001.hea")).content().contains("simulated");
  }

  @Test
  void theSeedDecidesTheFiles(@TempDir Path folder) throws IOException {
    SMALL.subjects(2).write(folder.resolve("a"));
    SMALL.subjects(2).write(folder.resolve("b"));
    SMALL.subjects(2).seed(2).write(folder.resolve("c"));
    assertThat(folder.resolve("a/ecg002.dat"))
        .hasSameBinaryContentAs(folder.resolve("b/ecg002.dat"));
    assertThat(Files.mismatch(folder.resolve("a/ecg002.dat"), folder.resolve("c/ecg002.dat")))
        .isNotNegative();
  }

  @Test
  void annotationsLieOnComplexesThatADetectorFinds() {
    int beats = 0;
    int found = 0;
    for (int seed = 0; seed < 20; seed++) {
      EcgPatient patient = EcgPatient.draw(new SplittableRandom(seed), true, 30, 200);
      float[] signal = new float[patient.signal().length];
      for (int i = 0; i < signal.length; i++) {
        signal[i] = (float) patient.signal()[i];
      }
      int[] detected = QrsDetector.detect(signal, 200);
      for (Annotation beat : patient.beats()) {
        beats++;
        found +=
            Arrays.stream(detected).anyMatch(at -> Math.abs(at / 200.0 - beat.time()) < 0.08)
                ? 1
                : 0;
      }
    }
    assertThat(beats).isBetween(20 * 25, 20 * 53);
    assertThat(found).isGreaterThan(beats * 97 / 100);
  }

  @Test
  void sizesOutOfRangeAreRefused() {
    assertThatThrownBy(() -> SMALL.subjects(0))
        .isInstanceOf(BadInputException.class)
        .hasMessage("expected 1 to 10000 subjects, found 0");
    assertThatThrownBy(() -> SMALL.seconds(Double.NaN)).isInstanceOf(BadInputException.class);
  }

  private static List<String> subjects(Path manifest) {
    return Datasets.read(manifest).bags().stream()
        .map(bag -> bag.subject().orElseThrow())
        .distinct()
        .toList();
  }
}
