package org.biomil.networks.lpanet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class OctaveBandsTest {
  private final OctaveBands bands = new OctaveBands(2, 0, 14, 16);

  @Test
  void aToneHasItsSquaredAmplitudeInItsOwnBandAndLittleAnOctaveAway() {
    for (int band = 2; band < 12; band++) {
      float[][] energies = bands.energies(tone(bands.centre(band), 3, 100), 512);
      assertThat(energies[band][256]).isCloseTo(9, within(0.9f));
      assertThat(energies[band - 2][256]).isLessThan(0.5f);
      assertThat(energies[band + 2][256]).isLessThan(0.5f);
    }
  }

  @Test
  void aLevelHasNoEnergyEvenAtTheEnds() {
    for (float[] band : bands.energies(tone(0, 0, 100), 512)) {
      assertThat(band).containsExactly(new float[512], within(1e-6f));
    }
  }

  @Test
  void anImpulsePeaksAtItsOwnFrameInEveryBand() {
    float[] impulse = new float[8192];
    impulse[4096 + 8] = 1;
    float[][] energies = bands.energies(impulse, 512);
    for (float[] band : energies) {
      double moment = 0;
      double sum = 0;
      for (int f = 0; f < band.length; f++) {
        moment += f * band[f];
        sum += band[f];
      }
      assertThat(moment / sum).isCloseTo(256, within(0.75));
    }
  }

  @Test
  void bandsStayBetweenTheirEdges() {
    OctaveBands some = OctaveBands.between(0.01, 0.1, 3, 1);
    assertThat(some.centre(some.from())).isLessThanOrEqualTo(0.1);
    assertThat(some.centre(some.from() - 1)).isGreaterThan(0.1);
    assertThat(some.centre(some.to() - 1)).isGreaterThanOrEqualTo(0.01);
    assertThat(some.centre(some.to())).isLessThan(0.01);
    assertThat(OctaveBands.between(2, 0.4, 2, 1).count()).isEqualTo(1);
  }

  @Test
  void halvingKeepsSlowWavesAndRemovesThoseThatWouldFold() {
    float[] slow = OctaveBands.halve(tone(0.05, 1, 0));
    assertThat(Arrays.copyOfRange(slow, 20, 60))
        .containsExactly(Arrays.copyOfRange(tone(0.1, 1, 0), 20, 60), within(0.02f));
    assertThat(Arrays.copyOfRange(OctaveBands.halve(tone(0.4, 1, 0)), 20, 60))
        .containsExactly(new float[40], within(0.02f));
  }

  private static float[] tone(double frequency, double amplitude, double level) {
    float[] x = new float[8192];
    for (int i = 0; i < x.length; i++) {
      x[i] = (float) (level + amplitude * Math.sin(2 * Math.PI * frequency * i));
    }
    return x;
  }
}
