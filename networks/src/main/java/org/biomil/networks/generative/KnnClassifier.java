package org.biomil.networks.generative;

import java.util.Arrays;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.statistics.ReferencePoints;

/** The shares of the classes among the {@code k} nearest training instances. */
record KnnClassifier(ReferencePoints points, int[] labels, int classes, int k)
    implements InstanceClassifier {
  // Keeps one unanimous instance from ruling out a whole bag class.
  private static final double PSEUDO_COUNT = 1e-3;

  static Learner learner(double[][] x, int classes, int k, int limit) {
    int[] kept = ReferencePoints.thin(x.length, limit);
    ReferencePoints points = new ReferencePoints(ReferencePoints.select(x, kept), x[0].length);
    return labels ->
        new KnnClassifier(
            points,
            Arrays.stream(kept).map(i -> labels[i]).toArray(),
            classes,
            Math.min(k, kept.length));
  }

  static KnnClassifier unpack(Unpacker in, int classes, int width) {
    double[][] points = in.rows(width);
    int[] labels = new int[points.length];
    Arrays.setAll(labels, i -> in.integer(0, classes - 1));
    return new KnnClassifier(
        new ReferencePoints(points, width), labels, classes, in.integer(1, labels.length));
  }

  @Override
  public void pack(Packer out) {
    out.rows(points.points()).vector(Arrays.stream(labels).asDoubleStream().toArray()).number(k);
  }

  @Override
  public double[][] logProbabilities(double[][] x) {
    double[][] logs = new double[x.length][classes];
    points.compare(
        x,
        (query, values, at) -> {
          double[] row = logs[query];
          for (int neighbor : nearest(values, at)) {
            row[labels[neighbor]]++;
          }
          Arrays.setAll(row, c -> Math.log((row[c] + PSEUDO_COUNT) / (k + classes * PSEUDO_COUNT)));
        });
    return logs;
  }

  private int[] nearest(float[] values, int at) {
    int[] best = new int[k];
    for (int r = 0; r < labels.length; r++) {
      if (r < k || values[at + r] > values[at + best[k - 1]]) {
        int place = Math.min(r, k - 1);
        for (; place > 0 && values[at + r] > values[at + best[place - 1]]; place--) {
          best[place] = best[place - 1];
        }
        best[place] = r;
      }
    }
    return best;
  }
}
