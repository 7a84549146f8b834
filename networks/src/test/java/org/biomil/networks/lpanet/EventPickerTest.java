package org.biomil.networks.lpanet;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.Event;
import org.biomil.networks.internal.Target;
import org.biomil.networks.lpanet.WindowStitcher.Mark;
import org.junit.jupiter.api.Test;

class EventPickerTest {

  @Test
  void neighboursGiveOneEventAtTheirWeightedTime() {
    double[] scores = {0, 0.25, 0.75, 0.5, 0.125, 0, 0, 1, 1, 0};
    List<Mark> marks =
        IntStream.range(0, scores.length).mapToObj(i -> mark(i, 1 - scores[i], scores[i])).toList();
    assertThat(EventPicker.of(marks, new Target.Classes(List.of("none", "x"), false), 2.5))
        .containsExactly(new Event(2.4, "x", 0.75), new Event(7.5, "x", 1));
  }

  @Test
  void anInstanceIsOneExclusiveClassOrEveryLabel() {
    List<Mark> marks = List.of(mark(1, 0.1, 0.2, 0.7));
    List<String> names = List.of("a", "b", "c");
    assertThat(EventPicker.of(marks, new Target.Classes(names, false), 0))
        .containsExactly(new Event(1, "c", 0.7));
    assertThat(EventPicker.of(marks, new Target.Classes(names, true), 0))
        .extracting(Event::score)
        .containsExactly(0.1, 0.2, 0.7);
  }

  private static Mark mark(double time, double... probabilities) {
    return new Mark(time - 0.5, time + 0.5, time, probabilities, 0);
  }
}
