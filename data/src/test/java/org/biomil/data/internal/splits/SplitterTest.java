package org.biomil.data.internal.splits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Features;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.junit.jupiter.api.Test;

class SplitterTest {
  private static Bag bag(int id, String label) {
    return Bag.of("b" + id, new Features(List.of(), new double[][] {{id}})).withLabel(label);
  }

  @Test
  void foldsHoldOutEveryBagOnceAndNeverDivideASubject() {
    for (int seed = 0; seed < 50; seed++) {
      Random random = new Random(seed);
      int subjects = 5 + random.nextInt(20);
      List<Bag> bags = new ArrayList<>();
      for (int i = 0; i < 100; i++) {
        int subject = i < subjects ? i : random.nextInt(1 + random.nextInt(subjects));
        bags.add(bag(i, "c" + random.nextInt(3)).withSubject("s" + subject));
      }
      List<Split> folds = new Splitter(bags).folds(5, seed);
      assertThat(folds.stream().flatMapToInt(f -> IntStream.of(f.heldOut())).sorted().toArray())
          .isEqualTo(IntStream.range(0, 100).toArray());
      for (Split fold : folds) {
        assertThat(fold.training().length + fold.heldOut().length).isEqualTo(100);
        assertThat(subjects(bags, fold.heldOut()))
            .isNotEmpty()
            .doesNotContainAnyElementsOf(subjects(bags, fold.training()));
      }
    }
  }

  private static List<String> subjects(List<Bag> bags, int[] indices) {
    return Arrays.stream(indices).mapToObj(i -> bags.get(i).subject().orElseThrow()).toList();
  }

  @Test
  void keepsTheClassSharesAndFollowsTheSeed() {
    List<Bag> bags =
        IntStream.range(0, 100).mapToObj(i -> bag(i, i < 20 ? "rare" : "common")).toList();
    Splitter splitter = new Splitter(bags);
    for (Split fold : splitter.folds(10, 3)) {
      assertThat(fold.heldOut()).hasSize(10);
      assertThat(IntStream.of(fold.heldOut()).filter(i -> i < 20).count()).isEqualTo(2);
    }
    int[] heldOut = splitter.holdOut(0.3, 1).heldOut();
    assertThat(heldOut).hasSize(30).isEqualTo(splitter.holdOut(0.3, 1).heldOut());
    assertThat(heldOut).isNotEqualTo(splitter.holdOut(0.3, 2).heldOut());
  }

  @Test
  void aCopiedRecordingOrARetypedSubjectStaysOnOneSide() {
    double[] signal = new Random(1).doubles(500).toArray();
    double[] other = new Random(2).doubles(500).toArray();
    List<Bag> bags =
        List.of(
            strip(signal, 0).withSubject("Ann"),
            strip(signal.clone(), 2).withSubject("Bob"),
            strip(other, 0).withSubject("bob "),
            strip(new double[500], 0));
    assertThat(Subjects.of(bags).ofBag()).containsExactly(0, 0, 0, 1);
    assertThatThrownBy(() -> new Splitter(bags).folds(3, 1))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("at least 3 subjects to divide, found 2");
  }

  private static Bag strip(double[] samples, double start) {
    return Bag.of("strip", new Segment(Recording.of(List.of("x"), 100, samples), start, start + 1));
  }
}
