package org.biomil.data.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.Bag;
import org.biomil.data.Datasets;
import org.biomil.data.internal.preprocessing.Preprocessing;
import org.biomil.data.simulate.SemgSimulator.Distribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SemgSimulatorTest {
  @TempDir Path folder;

  private List<Bag> read(String file) {
    return Datasets.read(folder.resolve(file)).bags();
  }

  private static double label(Bag bag) {
    return Double.parseDouble(bag.label().orElseThrow());
  }

  /** The strength of the rectified signal's component with this wavelength. */
  private static double strength(float[] x, int wavelength) {
    double cosine = 0;
    double sine = 0;
    for (int i = 0; i < x.length; i++) {
      cosine += Math.abs(x[i]) * Math.cos(2 * Math.PI * i / wavelength);
      sine += Math.abs(x[i]) * Math.sin(2 * Math.PI * i / wavelength);
    }
    return Math.hypot(cosine, sine);
  }

  @Test
  void burstsRecurAtTheStatedWavelengthAndLabelsAreClassCentres() {
    SemgSimulator.defaults().subjects(4).strips(6).write(folder);
    List<Bag> truth = read("test-truth.csv");
    List<Bag> coarse = read("test.csv");
    assertThat(truth).hasSize(6);
    assertThat(read("train.csv"))
        .hasSize(18)
        .noneMatch(bag -> bag.subject().equals(truth.get(0).subject()));
    for (int i = 0; i < truth.size(); i++) {
      float[] x = Preprocessing.at(1000).apply(truth.get(i).segment())[0];
      int peak =
          IntStream.range(140, 260)
              .boxed()
              .max(Comparator.comparingDouble(w -> strength(x, w)))
              .orElseThrow();
      assertThat(x).hasSize(2048);
      assertThat(label(truth.get(i))).isCloseTo(peak, within(3.0));
      assertThat(label(coarse.get(i))).isEqualTo(20 * Math.rint(label(truth.get(i)) / 20));
    }
  }

  @Test
  void distributionsHaveTheirShapesAndFollowTheSeed() {
    SemgSimulator small = SemgSimulator.defaults().subjects(2).strips(100);
    small.distribution(Distribution.SKEWED).write(folder);
    assertThat(count(160)).isGreaterThan(3 * count(240));
    small.distribution(Distribution.TWO_PEAKED).write(folder);
    assertThat(Math.min(count(180), count(220))).isGreaterThan(2 * count(200));
    small.distribution(Distribution.TWO_PEAKED).write(folder.resolve("again"));
    assertThat(folder.resolve("again/semg002.dat"))
        .hasSameBinaryContentAs(folder.resolve("semg002.dat"));
  }

  private long count(int grade) {
    return read("manifest.csv").stream().filter(bag -> label(bag) == grade).count();
  }
}
