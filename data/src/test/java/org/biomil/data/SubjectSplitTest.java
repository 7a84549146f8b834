package org.biomil.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SubjectSplitTest {
  private static final Dataset DATA =
      Dataset.of(
          "bags",
          IntStream.range(0, 60)
              .mapToObj(
                  i ->
                      Bag.of("b" + i, new Features(List.of(), new double[][] {{i}}))
                          .withLabel("c" + i % 2)
                          .withSubject("s" + i % 20))
              .toList());

  private static List<String> subjects(Dataset part) {
    return part.bags().stream().map(bag -> bag.subject().orElseThrow()).toList();
  }

  @Test
  void holdsOutWholeSubjectsOfEveryClass() {
    SubjectSplit split = SubjectSplit.holdOut(DATA, 0.2, 3);
    assertThat(split.training().size()).isEqualTo(48);
    assertThat(subjects(split.test()))
        .hasSize(12)
        .doesNotContainAnyElementsOf(subjects(split.training()));
    assertThat(split.test().bags())
        .filteredOn(bag -> bag.label().orElseThrow().equals("c0"))
        .hasSize(6);
    assertThat(SubjectSplit.holdOut(DATA, 0.2, 3).test().bags()).isEqualTo(split.test().bags());
  }

  @Test
  void foldsTestEveryBagOnce() {
    List<SubjectSplit> folds = SubjectSplit.folds(DATA, 3, 1);
    assertThat(folds.stream().flatMap(fold -> fold.test().bags().stream()))
        .containsExactlyInAnyOrderElementsOf(DATA.bags());
    folds.forEach(
        fold ->
            assertThat(subjects(fold.test()))
                .doesNotContainAnyElementsOf(subjects(fold.training())));
  }

  @Test
  void refusesWhatCannotBeDivided() {
    assertThatThrownBy(() -> SubjectSplit.holdOut(DATA, 20, 1))
        .hasMessageContaining("between 0 and 1");
    assertThatThrownBy(() -> SubjectSplit.folds(DATA, 21, 1)).hasMessageContaining("found 20");
    assertThatThrownBy(() -> SubjectSplit.holdOut(DATA.select(0, 20), 0.5, 1))
        .hasMessageContaining("found 1");
  }
}
