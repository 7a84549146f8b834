package org.biomil.networks.bioenet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Features;
import org.biomil.networks.internal.Target;
import org.junit.jupiter.api.Test;

class GradeNamesTest {
  private static Bag bag(String label) {
    return Bag.of("b", new Features(List.of(), new double[1][1])).withLabel(label);
  }

  private static Target.Grades grades(List<String> stated, String... labels) {
    return GradeNames.of(
        Dataset.of("d.csv", Arrays.stream(labels).map(GradeNamesTest::bag).toList()), stated);
  }

  private static Target.Grades grades(String... labels) {
    return grades(List.of(), labels);
  }

  @Test
  void numbersSortByValueInAnySpelling() {
    assertThat(grades("10", "9.0", "9", "1.1e1").names()).containsExactly("9", "10", "11");
    assertThat(grades("-0", "0", "-0.5").values()).containsExactly(-0.5, 0.0);
  }

  @Test
  void aGapInAnEvenScaleIsAMissingGradeUnlessTheGradesAreStated() {
    assertThat(grades("0.1", "0.2", "0.4", "0.5").names())
        .containsExactly("0.1", "0.2", "0.3", "0.4", "0.5");
    assertThat(grades("1", "2", "4", "8").names()).hasSize(4);
    assertThat(grades(List.of("1", "2", "4"), "1", "2", "4").names()).hasSize(3);
  }

  @Test
  void knownScalesAreOrderedWhateverTheirCase() {
    Target.Grades grades = grades("Severe", "normal", "SLIGHT", "moderate", "severe");
    assertThat(grades.names()).containsExactly("normal", "SLIGHT", "mild", "moderate", "Severe");
    assertThat(grades.valueOf(bag("severe"))).isEqualTo(5);
    assertThat(grades("very_high", "Low").valueOf(bag("Very high"))).isEqualTo(5);
  }

  @Test
  void otherNamesNeedTheirOrder() {
    assertThatThrownBy(() -> grades("tired", "alert"))
        .hasMessageContainingAll("d.csv", "[alert, tired]", "--set grades=");
    Target.Grades ashworth = grades(List.of("0", "1", "1+", "2"), "2", "1+", "1.0");
    assertThat(ashworth.valueOf(bag("1.0"))).isEqualTo(2);
    assertThatThrownBy(() -> ashworth.valueOf(bag("3"))).hasMessageContaining("found '3'");
  }

  @Test
  void refusesLabelsThatDoNotFit() {
    assertThatThrownBy(() -> grades("2", "2.0")).hasMessageContaining("at least two grades");
    assertThatThrownBy(() -> grades(List.of("2", "1"), "1", "2")).hasMessageContaining("ascending");
    assertThatThrownBy(() -> grades(List.of("1", "2"), "1", "3")).hasMessageContaining("found '3'");
  }

  @Test
  void fineLabelsGetAnEvenScaleOverTheirRange() {
    String[] labels =
        IntStream.rangeClosed(20, 100).mapToObj(Integer::toString).toArray(String[]::new);
    assertThat(grades(labels).values()).containsExactly(20.0, 40.0, 60.0, 80.0, 100.0);
  }

  @Test
  void unevenGradesAreEvenPositionsThatMeetHalfway() {
    GradeScale scale = new GradeScale(grades("0", "1", "3", "10"));
    assertThat(scale.position(bag("10"))).isEqualTo(1);
    assertThat(scale.position(bag("2"))).isEqualTo(-0.5);
    assertThat(scale.value(0.5)).isEqualTo(6.5);
    assertThat(scale.value(-9)).isEqualTo(-0.5);
    assertThat(scale.value(9)).isEqualTo(13.5);
  }
}
