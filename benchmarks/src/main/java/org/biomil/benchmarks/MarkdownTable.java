package org.biomil.benchmarks;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** Prints a Markdown table a row at a time, so that a long run shows its results as they come. */
public final class MarkdownTable {
  private MarkdownTable() {}

  /** Starts a table. */
  public static void header(String... columns) {
    System.out.println();
    row((Object[]) columns);
    System.out.println("|" + "---|".repeat(columns.length));
  }

  /** Prints one row. */
  public static void row(Object... cells) {
    System.out.println(
        Arrays.stream(cells).map(String::valueOf).collect(Collectors.joining(" | ", "| ", " |")));
  }

  /** A number with {@code decimals} places. */
  public static String number(double value, int decimals) {
    return String.format(Locale.ROOT, "%." + decimals + "f", value);
  }

  /** The mean and sample standard deviation. */
  public static String spread(double[] values, int decimals) {
    DescriptiveStatistics statistics = new DescriptiveStatistics(values);
    return number(statistics.getMean(), decimals)
        + " +/- "
        + number(statistics.getStandardDeviation(), decimals);
  }
}
