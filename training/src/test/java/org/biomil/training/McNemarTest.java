package org.biomil.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class McNemarTest {
  // Table 9 of Hamilton-Wright et al., whose second row misprints chi-squared as 0.125.
  @ParameterizedTest
  @CsvSource({"4,4,0.72,0.125,1,0.189,5.37", "2,1,1,0,2,0.104,118", "4,3,1,0,1.333,0.226,9.10"})
  void reproducesThePapersTable(
      int improved,
      int degraded,
      double p,
      double chiSquared,
      double odds,
      double lower,
      double upper) {
    McNemar test = new McNemar(improved, degraded);
    assertThat(test.approximateP()).isCloseTo(p, within(0.005));
    assertThat(test.chiSquared()).isEqualTo(chiSquared);
    assertThat(test.oddsRatio()).isCloseTo(odds, within(0.001));
    assertThat(test.oddsRatioInterval().lower()).isCloseTo(lower, within(0.003));
    assertThat(test.oddsRatioInterval().upper()).isCloseTo(upper, withinPercentage(0.1));
  }

  @Test
  void exactPIsTheBinomialTail() {
    assertThat(new McNemar(2, 8).exactP()).isCloseTo(2 * (1 + 10 + 45) / 1024.0, within(1e-12));
    assertThat(new McNemar(6, 0).exactP()).isCloseTo(2 / 64.0, within(1e-12));
    assertThat(new McNemar(6, 0).oddsRatioInterval().upper()).isInfinite();
    assertThat(new McNemar(0, 0).exactP()).isOne();
    assertThat(new McNemar(0, 0).approximateP()).isOne();
  }
}
