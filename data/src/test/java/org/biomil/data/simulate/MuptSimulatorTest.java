package org.biomil.data.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.biomil.data.Bag;
import org.biomil.data.Datasets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MuptSimulatorTest {
  private static final SimulatedBags MUSCLES = MuptSimulator.defaults().generate();

  private static DescriptiveStatistics feature(String name, String label) {
    List<Double> values = new ArrayList<>();
    for (int b = 0; b < MUSCLES.bags().size(); b++) {
      double[][] rows = MUSCLES.bags().get(b).features().rows();
      for (int j = 0; j < rows.length; j++) {
        if (MUSCLES.instanceLabels().get(b).get(j).equals(label)) {
          values.add(rows[j][MotorUnit.FEATURES.indexOf(name)]);
        }
      }
    }
    return new DescriptiveStatistics(values.stream().mapToDouble(v -> v).toArray());
  }

  @Test
  void musclesHoldOnlyCompatibleUnitsInVaryingShares() {
    DescriptiveStatistics shares = new DescriptiveStatistics();
    for (int b = 0; b < MUSCLES.bags().size(); b++) {
      String label = MUSCLES.bags().get(b).label().orElseThrow();
      List<String> units = MUSCLES.instanceLabels().get(b);
      assertThat(units).hasSizeBetween(15, 25).isSubsetOf("normal", label);
      if (!label.equals("normal")) {
        shares.addValue(units.stream().filter(label::equals).count() / (double) units.size());
      }
    }
    assertThat(shares.getMin()).isLessThan(0.25);
    assertThat(shares.getMax()).isGreaterThan(0.8);
  }

  @Test
  void featuresAreSkewedCorrelatedAndMoveAsInTheDisorders() {
    DescriptiveStatistics amplitude = feature("amplitude", "normal");
    DescriptiveStatistics area = feature("area", "normal");
    assertThat(amplitude.getSkewness()).isGreaterThan(0.5);
    assertThat(new PearsonsCorrelation().correlation(amplitude.getValues(), area.getValues()))
        .isGreaterThan(0.5);
    assertThat(area.getMean())
        .isBetween(
            1.3 * feature("area", "myopathic").getMean(),
            feature("area", "neurogenic").getMean() / 1.3);
    assertThat(feature("jiggle", "neurogenic").getMean())
        .isGreaterThan(feature("jiggle", "normal").getMean());
  }

  @Test
  void writesDisjointTablesAndTheTruthApart(@TempDir Path folder) throws IOException {
    MuptSimulator.defaults().muscles(12).write(folder);
    List<Bag> training = Datasets.read(folder.resolve("train.csv")).bags();
    List<Bag> test = Datasets.read(folder.resolve("test.csv")).bags();
    assertThat(test)
        .extracting(bag -> bag.label().orElseThrow())
        .containsExactly("normal", "myopathic", "neurogenic");
    assertThat(training)
        .hasSize(9)
        .extracting(Bag::subject)
        .doesNotContainAnyElementsOf(test.stream().map(Bag::subject).toList());
    assertThat(
            Arrays.deepEquals(
                training.get(0).features().rows(), MUSCLES.bags().get(0).features().rows()))
        .isTrue();
    assertThat(Files.readAllLines(folder.resolve("instances.csv")))
        .hasSameSizeAs(Files.readAllLines(folder.resolve("bags.csv")));
    assertThatThrownBy(() -> MuptSimulator.defaults().muscles(0)).hasMessageContaining("found 0");
  }
}
