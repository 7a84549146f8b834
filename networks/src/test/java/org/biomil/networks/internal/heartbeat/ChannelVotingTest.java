package org.biomil.networks.internal.heartbeat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.biomil.data.Event;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.junit.jupiter.api.Test;

class ChannelVotingTest {
  /** Both channels vote near 1 s and 1.4 s; at 3 s only one passes the threshold of 2. */
  private static double[] beats(boolean original, int refractory) {
    BandView view = new BandView(0.4, 10, false, 91);
    Segment blank = Segment.of(Recording.of(List.of("a", "b"), 100, new double[2][400]));
    Confidences confidences =
        new Confidences(
            Excerpt.of(blank, 0, new HeartbeatAnalysis(1, false, false, false, original), view),
            new FittedView(view, 1, List.of(0, 0), List.of()),
            new double[0][],
            new int[][] {{100, 140, 300}, {106, 142, 301}},
            new double[][] {{8, 3, 9}, {4, 3, 1.5}});
    return ChannelVoting.beats(confidences, 2, 10, refractory).stream()
        .mapToDouble(Event::time)
        .toArray();
  }

  @Test
  void aBeatNeedsTwoChannelsAndLiesAtTheCentreOfItsVotes() {
    assertThat(beats(false, 27)).containsExactly(new double[] {1.02, 1.41}, within(1e-9));
  }

  @Test
  void theBetterSupportedBeatSuppressesTheOther() {
    assertThat(beats(false, 47)).containsExactly(new double[] {1.02}, within(1e-9));
  }

  @Test
  void modelsOfRelease1KeepEachHighestRatio() {
    assertThat(beats(true, 0)).containsExactly(new double[] {1, 1.4}, within(1e-9));
  }
}
