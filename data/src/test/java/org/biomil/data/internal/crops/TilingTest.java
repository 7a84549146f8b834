package org.biomil.data.internal.crops;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TilingTest {
  private static long[] starts(Tiling tiling) {
    return IntStream.range(0, tiling.count()).mapToLong(tiling::start).toArray();
  }

  @Test
  void windowsStartWhereTheirRuleSays() {
    assertThat(starts(Tiling.of(100, 40, 5, 4))).containsExactly(0, 28, 56, 60);
    assertThat(starts(Tiling.halfOverlapping(90, 40))).containsExactly(0, 16, 33, 50);
    assertThat(starts(Tiling.equalParts(100, 3))).containsExactly(0, 33, 66);
  }

  @Test
  void everySampleBelongsToOneWindowThatHoldsIt() {
    Random random = new Random(1);
    for (int run = 0; run < 500; run++) {
      int length = random.nextInt(1, 1000);
      int window = random.nextInt(1, 200);
      Tiling onGrid = Tiling.of(length, window, random.nextInt(40), random.nextInt(1, 40));
      assertThat(onGrid.count() == 1).isEqualTo(length <= window);
      for (Tiling tiling :
          List.of(
              onGrid,
              Tiling.halfOverlapping(length, window),
              Tiling.equalParts(length, Math.min(length, window)))) {
        assertThat(tiling.border(tiling.count())).isEqualTo(length);
        assertThat(IntStream.range(0, tiling.count()))
            .allMatch(
                w ->
                    tiling.start(w) <= tiling.border(w)
                        && tiling.border(w) <= tiling.border(w + 1)
                        && tiling.border(w + 1) <= tiling.end(w)
                        && tiling.width(w) > 0);
      }
    }
  }
}
