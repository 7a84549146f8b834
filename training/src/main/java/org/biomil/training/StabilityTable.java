package org.biomil.training;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.biomil.data.Bag;
import org.biomil.data.internal.splits.Split;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.statistics.FeatureTransform;

/** Computes {@link FeatureStability}. */
final class StabilityTable {
  private StabilityTable() {}

  /** One class's mean and standard deviation, each over the folds. */
  private record OverFolds(SummaryStatistics mean, SummaryStatistics deviation) {}

  static List<FeatureStability> of(
      List<Bag> bags, Target.Classes classes, List<Split> folds, List<String> log) {
    FeatureTransform transform =
        FeatureTransform.fit(bags, new FeatureTransform.Options(log, true, "none", false));
    List<String> names = FeatureTransform.names(bags.get(0));
    int[] labels = bags.stream().mapToInt(classes::indexOf).toArray();
    List<FeatureStability> rows = new ArrayList<>();
    for (int f = 0; f < names.size(); f++) {
      double[][] values = values(bags, f, transform.takesLog(f));
      OverFolds normal = summarize(values, labels, 0, folds);
      for (int c = 0; c < classes.names().size(); c++) {
        OverFolds own = c == 0 ? normal : summarize(values, labels, c, folds);
        double s = own.deviation.getMean();
        double t =
            t(
                own.mean.getMean() - normal.mean.getMean(),
                s,
                normal.deviation.getMean(),
                folds.size());
        rows.add(
            new FeatureStability(
                names.get(f),
                transform.takesLog(f),
                classes.names().get(c),
                own.mean.getMean(),
                own.mean.getStandardDeviation(),
                s,
                t));
      }
    }
    return List.copyOf(rows);
  }

  /** The paper's Eq. 8, with the squares and the root that its Table 4 was computed with. */
  static double t(double difference, double s1, double s2, int folds) {
    return Math.abs(difference) / Math.sqrt((s1 * s1 + s2 * s2) / folds);
  }

  private static double[][] values(List<Bag> bags, int f, boolean log) {
    return bags.stream()
        .map(
            bag ->
                Arrays.stream(bag.features().rows())
                    .mapToDouble(row -> log ? Math.log(row[f]) : row[f])
                    .filter(Double::isFinite)
                    .toArray())
        .toArray(double[][]::new);
  }

  private static OverFolds summarize(
      double[][] values, int[] labels, int label, List<Split> folds) {
    OverFolds result = new OverFolds(new SummaryStatistics(), new SummaryStatistics());
    for (Split fold : folds) {
      double[] pooled =
          Arrays.stream(fold.training())
              .filter(b -> labels[b] == label)
              .mapToObj(b -> values[b])
              .flatMapToDouble(Arrays::stream)
              .toArray();
      if (pooled.length > 0) {
        result.mean.addValue(StatUtils.mean(pooled));
        result.deviation.addValue(Math.sqrt(StatUtils.variance(pooled)));
      }
    }
    return result;
  }
}
