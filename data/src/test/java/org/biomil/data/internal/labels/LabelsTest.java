package org.biomil.data.internal.labels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Features;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LabelsTest {
  private static Dataset labelled(String labels) {
    Features content = new Features(List.of(), new double[][] {{0}});
    return Dataset.of(
        "d", Arrays.stream(labels.split(" ")).map(l -> Bag.of(l, content).withLabel(l)).toList());
  }

  @ParameterizedTest
  @CsvSource({
    "1 1 0, 0 1",
    "1 -1 1, -1 1",
    "V V none, none V",
    "myopathic Normal neurogenic, Normal myopathic neurogenic",
    "10 2 2 10 10, 2 10",
    "af pvc pvc, pvc af",
    "a|b none b, a b",
    "N2 N2 W, W N2",
    "0|3 3 1, 0 1 3",
    "nonspecific|af other|af normal, af nonspecific other"
  })
  void putsTheNormalClassFirst(String labels, String expected) {
    assertThat(Labels.classes(labelled(labels), "")).containsExactly(expected.split(" "));
  }

  @Test
  void takesANamedNormalClassAndRefusesOneClass() {
    assertThat(Labels.classes(labelled("0 1"), "1")).containsExactly("1", "0");
    assertThatThrownBy(() -> Labels.classes(labelled("sick well"), "wel"))
        .hasMessageContaining("did you mean 'well'");
    assertThatThrownBy(() -> Labels.classes(labelled("a a"), ""))
        .hasMessageContaining("only one class");
  }

  @Test
  void otherSpellingsOfYesAndNoMatchOnlyWithTwoSuchClasses() {
    assertThat(Labels.find("TRUE", List.of("0", "1"))).isEqualTo(1);
    assertThat(Labels.find("-1", List.of("0", "1"))).isZero();
    assertThat(Labels.find("2.0", List.of("1", "2", "3"))).isEqualTo(1);
    assertThat(Labels.find("-1", List.of("0", "1", "2"))).isEqualTo(-1);
    assertThat(Labels.find("10000000000000001", List.of("10000000000000000"))).isEqualTo(-1);
    assertThat(Labels.find("true", List.of("1", "2"))).isEqualTo(-1);
  }
}
