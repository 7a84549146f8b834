package org.biomil.networks.fumi;

import static org.assertj.core.api.Assertions.assertThat;

import org.biomil.data.internal.splits.Subjects;
import org.junit.jupiter.api.Test;

class ConceptTrainingTest {
  @Test
  void calibrationFoldsKeepASubjectWholeAndSpreadBothLabels() {
    Subjects subjects = new Subjects(new int[] {0, 0, 1, 2, 1, 3, 4, 0, 5, 6}, 7);
    boolean[] positive = {true, false, true, false, true, false, true, true, false, true};
    assertThat(ConceptTraining.folds(subjects, positive))
        .containsExactly(0, 0, 1, 0, 1, 1, 2, 0, 2, 0);
  }
}
