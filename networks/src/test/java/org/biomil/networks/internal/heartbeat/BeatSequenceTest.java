package org.biomil.networks.internal.heartbeat;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BeatSequenceTest {
  private static int[] choose(int[] peaks, double... heights) {
    float[] evidence = new float[1000];
    for (int p = 0; p < peaks.length; p++) {
      evidence[peaks[p]] = (float) heights[p];
    }
    return BeatSequence.choose(evidence, 0.42, 16, new IntervalCost(100));
  }

  @Test
  void keepsAFaintBeatInItsPlaceAndDropsAStrongerOneOutOfPlace() {
    int[] peaks = {100, 200, 300, 400, 445, 500, 600};
    assertThat(choose(peaks, 1, 1, 0.3, 1, 0.8, 1, 1))
        .containsExactly(100, 200, 300, 400, 500, 600);
  }

  @Test
  void prefersAPrematureBeatToARegularEcho() {
    int[] peaks = {100, 200, 262, 300, 400, 500};
    assertThat(choose(peaks, 1, 1, 0.6, 0.35, 1, 1)).containsExactly(100, 200, 262, 400, 500);
  }

  @Test
  void removesTheEchoOfEachClearBeatButNotAnEarlyBeatOnTopOfIt() {
    float[] evidence = new float[900];
    int[] beats = {100, 200, 300, 400, 500, 600, 700};
    for (int beat : beats) {
      evidence[beat] = 1;
      evidence[beat + 40] = 0.5f;
    }
    evidence[440] += 0.75f;
    SideLobes.remove(evidence, beats);
    assertThat(new float[] {evidence[300], evidence[340], evidence[440]})
        .containsExactly(1, 0, 0.75f);
  }

  @Test
  void followsClearBeatsThroughAnyRhythmAndALongPause() {
    int[] peaks = {50, 190, 235, 340, 390, 800, 920};
    assertThat(choose(peaks, 1, 1, 1, 1, 1, 1, 1)).containsExactly(peaks);
  }
}
