package org.biomil.training.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.biomil.training.internal.report.chart.Axis;
import org.biomil.training.internal.report.chart.IntervalPlot;
import org.biomil.training.internal.report.chart.Point;
import org.biomil.training.internal.report.chart.SvgPath;
import org.biomil.training.internal.report.html.Formatting;
import org.biomil.training.internal.report.html.Html;
import org.junit.jupiter.api.Test;

class DrawingTest {
  @Test
  void anyTextSurvivesAsContentAndAsAnAttribute() {
    Random random = new Random(1);
    String[] pieces = {
      "<", ">", "&", "\"", "'", "&amp;", "]]>", "</p>", "<!--", "é", "😀", " ", "="
    };
    for (int run = 0; run < 100; run++) {
      String text =
          String.join("", random.ints(12, 0, pieces.length).mapToObj(i -> pieces[i]).toList());
      var element =
          Pages.elements(Html.tag("p", Html.attr("title", text), text).toString(), "*").get(0);
      assertThat(element.getTextContent()).isEqualTo(text);
      assertThat(element.getAttribute("title")).isEqualTo(text);
    }
    assertThat(Html.tag("p", "a\0b" + (char) 0x202E + "c" + (char) 0xD800))
        .hasToString("<p>a b c </p>");
  }

  @Test
  void ticksAreFewDistinctAndOnTheAxisAtAnyScale() {
    Random random = new Random(1);
    for (int run = 0; run < 1000; run++) {
      double low = random.nextGaussian() * Math.pow(10, random.nextInt(40) - 20);
      Axis axis =
          Axis.between("", low, low + Math.abs(low) * Math.pow(10, 14 * random.nextDouble() - 12));
      for (Axis each : List.of(axis, axis.sparse())) {
        assertThat(each.ticks())
            .hasSizeBetween(2, 9)
            .extracting(Axis.Tick::label)
            .doesNotHaveDuplicates();
        each.ticks()
            .forEach(
                t ->
                    assertThat((t.value() - each.low()) / each.length())
                        .isBetween(-1e-6, 1 + 1e-6));
      }
    }
    assertThat(Axis.around("", DoubleStream.of(Double.NaN)).length()).isEqualTo(1);
  }

  @Test
  void aThinnedLineKeepsItsSpikesAndGaps() {
    double[] y = new double[100_001];
    y[25_000] = 1;
    y[25_001] = -1;
    Arrays.fill(y, 50_000, 60_000, Double.NaN);
    String path =
        new SvgPath(Axis.unit(""), Axis.between("", -1, 1)).line(Point.series(0, 1e-5, y));
    assertThat(path)
        .startsWith("M0 1000")
        .contains(" 500 0 500 2000 ", "M1200 1000")
        .endsWith("2000 1000")
        .hasSizeLessThan(20_000);
    assertThat(path.split("M")).hasSize(3);
  }

  @Test
  void numbersNeverClaimMoreThanTheyHold() {
    assertThat(Formatting.percent(0.9996)).isEqualTo(">99.9%");
    assertThat(Formatting.percent(1)).isEqualTo("100%");
    assertThat(Formatting.probability(1)).isEqualTo(">99.9%");
    assertThat(Formatting.number(-1234.56)).isEqualTo("−1235");
    assertThat(Formatting.number(1.2345e-7)).isEqualTo("1.23e−7");
    assertThat(Formatting.clock(45_296.7)).isEqualTo("12:34:56");
  }

  @Test
  void aMeanErrorGetsStudentsInterval() {
    // The mean is 3, the standard error the root of 0.5, and t with 4 degrees of freedom 2.776445.
    IntervalPlot range = EvaluationSections.meanError(DoubleStream.of(1, 2, 3, 4, 5), 1);
    assertThat(range.interval().upper()).isCloseTo(3 + 2.776445 * Math.sqrt(0.5), within(1e-5));
  }
}
