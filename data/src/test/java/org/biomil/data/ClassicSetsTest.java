package org.biomil.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The published multiple-instance sets, each from every format in which it circulates. */
class ClassicSetsTest {
  @ParameterizedTest
  @CsvSource({
    "musk1.csv, clean1.data, 92, 476, 166, 47",
    "musk1.csv, musk1.arff, 92, 476, 166, 47",
    "musk1.csv, musk1.mat, 92, 476, 166, 47",
    "fox.csv, fox.mat, 200, 1320, 230, 100",
    "elephant.csv, ImageElephant.arff, 200, 1391, 230, 100"
  })
  void everyFormatGivesTheSameBags(
      String csv, String other, int size, int instances, int width, int positive) {
    List<Bag> bags = read(other);
    assertThat(bags).hasSize(size).allMatch(bag -> bag.features().width() == width);
    assertThat(bags.stream().mapToInt(bag -> bag.features().rows().length).sum())
        .isEqualTo(instances);
    assertThat(bags).filteredOn(ClassicSetsTest::isPositive).hasSize(positive);
    assertThat(fingerprints(bags)).isEqualTo(fingerprints(read(csv, "label", "bag")));
  }

  @Test
  void refusesAClassdefObject() {
    Path file = SharedData.path("mil").resolve("musk1-classdef.mat");
    assertThatThrownBy(() -> Datasets.read(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("holds a classdef object");
  }

  private static List<Bag> read(String name, String... columns) {
    ReadOptions options = ReadOptions.none().withColumns(List.of(columns));
    return Datasets.read(SharedData.path("mil").resolve(name), options).bags();
  }

  private static boolean isPositive(Bag bag) {
    return Set.of("1", "positive").contains(bag.label().orElseThrow());
  }

  private static List<String> fingerprints(List<Bag> bags) {
    return bags.stream()
        .map(bag -> isPositive(bag) + " " + Arrays.deepHashCode(bag.features().rows()))
        .toList();
  }
}
