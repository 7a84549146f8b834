package org.biomil.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.dataset.api.MultiDataSet;

class BagIteratorTest {
  private static Bag bag(String label, double[]... rows) {
    return Bag.of(label, new Features(List.of(), rows)).withLabel(label);
  }

  private static Dataset labelled(String... labels) {
    return Dataset.of(
        "bags",
        IntStream.range(0, labels.length).mapToObj(i -> bag(labels[i], new double[] {i})).toList());
  }

  @Test
  void padsAndMasksFeatureBags() {
    Dataset data =
        Dataset.of(
            "bags",
            List.of(
                bag("ill", new double[] {1, 2}, new double[] {3, Double.NaN}),
                bag("normal", new double[] {5, 6})));
    MultiDataSet batch = BagIterator.of(data, 8).next();
    assertThat(batch.getFeatures(0).shape()).containsExactly(2, 2, 2);
    assertThat(batch.getFeatures(0).data().asFloat()).containsExactly(1, 3, 2, 4, 5, 0, 6, 0);
    assertThat(batch.getFeaturesMaskArray(0).data().asFloat()).containsExactly(1, 1, 1, 0);
    assertThat(batch.getLabels(0).data().asFloat()).containsExactly(0, 1, 1, 0);
  }

  @Test
  void linesUpChannelsByNameUnitAndRate() {
    Recording first =
        Recording.of(
            "a",
            List.of(new Channel("I", "mV", 4, 4), new Channel("II", "mV", 4, 4)),
            new double[] {1, Double.NaN, 3, 4},
            new double[4]);
    Recording second =
        Recording.of(
            "b",
            List.of(new Channel("II", "mV", 2, 1), new Channel("I", "uV", 2, 1)),
            new double[] {7},
            new double[] {2000});
    Dataset data =
        Dataset.of(
            "signals", List.of(Bag.of("a", Segment.of(first)), Bag.of("b", Segment.of(second))));
    MultiDataSet batch = BagIterator.of(data, 2).next();
    assertThat(batch.getFeatures(0).data().asFloat())
        .containsExactly(
            new float[] {1, 2, 3, 4, 0, 0, 0, 0, 2, 2, 0, 0, 7, 7, 0, 0}, within(1e-4f));
    assertThat(batch.getFeaturesMaskArray(0).data().asFloat())
        .containsExactly(1, 1, 1, 1, 1, 1, 0, 0);
    assertThat(batch.numLabelsArrays()).isZero();
    assertThat(BagIterator.of(data, 2, "II").inputColumns()).isEqualTo(1);
  }

  @Test
  void everyPartHasTheSameClasses() {
    Dataset data = labelled("c", "c", "b", "a");
    assertThat(BagIterator.of(data, 1).classes()).containsExactly("a", "b", "c");
    assertThat(BagIterator.of(labelled("b", "b", "c", "a"), 1).classes())
        .containsExactly("a", "b", "c");
    BagIterator part = BagIterator.of(data.select(0, 2).select(0), 1);
    assertThat(part.next().getLabels(0).data().asFloat()).containsExactly(0, 0, 1);
    assertThat(part.over(labelled("b")).next().getLabels(0).data().asFloat())
        .containsExactly(0, 1, 0);
    assertThatThrownBy(() -> part.over(labelled("d")).next())
        .hasMessageContaining("[a, b, c], found 'd'");
  }

  @Test
  void severalFindingsEachGetAOne() {
    BagIterator bags = BagIterator.of(labelled("V|A", "none", "V"), 3);
    assertThat(bags.classes()).containsExactly("A", "V");
    assertThat(bags.next().getLabels(0).data().asFloat()).containsExactly(1, 1, 0, 0, 0, 1);
  }

  @Test
  void eachEpochHasEveryBagOnceInAnOrderThatTheSeedDecides() {
    BagIterator plain = BagIterator.of(labelled("a", "a", "a", "a", "b", "b", "b"), 3);
    BagIterator shuffled = plain.shuffled(1);
    List<Float> first = epoch(shuffled);
    assertThat(epoch(plain)).isSorted().hasSize(7).containsExactlyInAnyOrderElementsOf(first);
    assertThat(epoch(shuffled)).isNotEqualTo(first).containsExactlyInAnyOrderElementsOf(first);
    assertThat(epoch(plain.shuffled(1))).isEqualTo(first);
  }

  private static List<Float> epoch(BagIterator bags) {
    List<Float> values = new ArrayList<>();
    while (bags.hasNext()) {
      for (float value : bags.next().getFeatures(0).data().asFloat()) {
        values.add(value);
      }
    }
    bags.reset();
    return values;
  }
}
