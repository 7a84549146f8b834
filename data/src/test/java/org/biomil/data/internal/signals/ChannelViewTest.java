package org.biomil.data.internal.signals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.biomil.data.Channel;
import org.biomil.data.Recording;
import org.junit.jupiter.api.Test;

class ChannelViewTest {
  private final Recording recording =
      Recording.of(
          "r",
          List.of(new Channel("V5", "", 100, 2), new Channel("MLII", "µV", 100, 2)),
          new double[][] {{1, 2}, {1500, -250}});

  @Test
  void selectsByNameAndConvertsUnits() {
    Recording view = new ChannelView(recording, List.of("mlii", "V5"), List.of("mV", "mV"));
    assertThat(view.read(0, 0, 2)).containsExactly(new double[] {1.5, -0.25}, within(1e-12));
    assertThat(view.read(1, 0, 2)).containsExactly(1, 2);
    assertThat(recording.read(1, 0, 1)).containsExactly(1500);
  }

  @Test
  void namesTheChannelsThatThereAre() {
    assertThatThrownBy(() -> ChannelView.indexOf(recording, "MLI"))
        .hasMessageContainingAll("r: ", "did you mean 'MLII'", "V5");
  }
}
