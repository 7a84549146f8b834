package org.biomil.training.export;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Features;

/** Bags in which one marked instance, the last, decides the label. */
public final class FeatureBags {
  private FeatureBags() {}

  /**
   * Features 0 and 1 mark the findings {@code a} and {@code b}; 2 is noise in large units with
   * gaps, 3 is constant and 4 is log-normal.
   *
   * @param size instances per bag; 0 for 1 to 8
   */
  public static Dataset of(long seed, int count, int size, String... labels) {
    Random random = new Random(seed);
    List<Bag> bags = new ArrayList<>();
    for (int b = 0; b < count; b++) {
      String label = labels[b % labels.length];
      double[][] rows = new double[size > 0 ? size : 1 + random.nextInt(8)][];
      for (int t = 0; t < rows.length; t++) {
        List<String> marks = t == rows.length - 1 ? List.of(label.split("\\|")) : List.of();
        rows[t] =
            new double[] {
              random.nextGaussian() + (marks.contains("a") ? 6 : 0),
              random.nextGaussian() + (marks.contains("b") ? 6 : 0),
              random.nextInt(10) == 0 ? Double.NaN : 5e4 + 1e4 * random.nextGaussian(),
              7,
              Math.exp(random.nextGaussian())
            };
      }
      bags.add(Bag.of("bag" + b, new Features(List.of(), rows)).withLabel(label));
    }
    return Dataset.of("bags", bags);
  }
}
