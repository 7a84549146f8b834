package org.biomil.training.internal.report;

import static org.biomil.training.internal.report.html.Html.attr;
import static org.biomil.training.internal.report.html.Html.tag;

import java.util.ArrayList;
import java.util.List;
import org.biomil.data.internal.emg.Templates;
import org.biomil.training.internal.report.chart.MarkStyle;
import org.biomil.training.internal.report.html.Html;

/** A small drawing of a motor unit's template. A page holds hundreds, so its markup is terse. */
final class UnitPicture {
  /** How to read the pictures. */
  static final String SCALES =
      "Each picture is 50 ms wide and has its own vertical scale, on which the bar is 100 µV.";

  private static final int WIDTH = Templates.RATE / 20;
  private static final int HEIGHT = 300;
  private static final double BAR_MICROVOLTS = 100;

  /** How far a drawn line may stray from the samples: about half a pixel. */
  private static final double TOLERANCE = 1.5;

  private final float[] template;
  private final double top;
  private final double scale;
  private final List<Html> behind = new ArrayList<>();

  UnitPicture(float[] template) {
    this.template = template;
    double low = 0;
    double high = 0;
    for (float value : template) {
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    double span = Math.max(1.25 * (high - low), 1.1 * BAR_MICROVOLTS);
    top = (high + low + span) / 2;
    scale = HEIGHT / span;
  }

  /** Shades the time between two moments, in ms. */
  UnitPicture duration(double onset, double end) {
    long from = Math.round(onset * Templates.RATE / 1000);
    long to = Math.round(end * Templates.RATE / 1000);
    behind.add(
        tag("path.duration", attr("d", "M" + from + " 0H" + to + "V" + HEIGHT + "H" + from)));
    return this;
  }

  /** Draws single potentials behind the template. */
  UnitPicture over(List<float[]> potentials) {
    StringBuilder path = new StringBuilder();
    potentials.forEach(potential -> path.append(line(potential, 3 * TOLERANCE)));
    behind.add(tag("path.potentials", attr("d", path)));
    return this;
  }

  /** The picture above {@code title} and {@code lines} of text. */
  Html html(MarkStyle ink, String title, List<String> lines) {
    String bar = "M8 " + (HEIGHT - 6) + "v-" + Math.round(BAR_MICROVOLTS * scale);
    return tag(
        "figure",
        tag(
            "svg",
            attr("viewBox", "0 0 " + WIDTH + " " + HEIGHT),
            attr("role", "img"),
            attr("aria-label", "template of " + title),
            behind,
            tag("path", attr("stroke", ink.colour()), attr("d", line(template, TOLERANCE))),
            tag("path", attr("stroke", MarkStyle.BLACK.colour()), attr("d", bar))),
        tag("figcaption", tag("b", title), lines.stream().map(text -> tag("div", text)).toList()));
  }

  /** Pictures side by side, in as many rows as it takes. */
  static Html gallery(List<Html> pictures) {
    return tag("div.units", pictures);
  }

  /** Straight strokes, each as long as it can be while it stays near the samples that it skips. */
  private String line(float[] wave, double tolerance) {
    long[] y = new long[Math.min(wave.length, WIDTH + 1)];
    for (int t = 0; t < y.length; t++) {
      y[t] = Math.round(Math.max(-HEIGHT, Math.min(2 * HEIGHT, (top - wave[t]) * scale)));
    }
    StringBuilder path = new StringBuilder("M0 " + y[0] + "l");
    for (int from = 0, to; from < y.length - 1; from = to) {
      to = from + 1;
      while (to + 1 < y.length && isStraight(y, from, to + 1, tolerance)) {
        to++;
      }
      path.append(' ').append(to - from).append(y[to] < y[from] ? "" : " ").append(y[to] - y[from]);
    }
    return path.toString();
  }

  private static boolean isStraight(long[] y, int from, int to, double tolerance) {
    double slope = (y[to] - y[from]) / (double) (to - from);
    for (int t = from + 1; t < to; t++) {
      if (Math.abs(y[t] - y[from] - slope * (t - from)) > tolerance + Math.abs(slope) / 2) {
        return false;
      }
    }
    return true;
  }
}
