package org.biomil.networks.lpanet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.biomil.data.internal.crops.Cropped;
import org.biomil.networks.internal.Scores;
import org.biomil.networks.internal.head.Head;

/**
 * Runs the members and averages their log odds. Unlike a mean of probabilities, that keeps the
 * scale on which single members were calibrated.
 */
record Ensemble(Members members, Head head, FindingOdds odds) {
  private static final int BATCH_VALUES = 1 << 19;

  static final double FLOOR = 1e-8;

  /** The scores of each of {@code windows}, in batches of bounded size. */
  List<Scores> score(List<Cropped> windows) {
    List<Scores> scores = new ArrayList<>();
    long largest = 0;
    for (int end = 0; end < windows.size(); end++) {
      Cropped window = windows.get(end);
      largest = Math.max(largest, (long) window.length() * window.samples().length);
      if (end > scores.size() && largest * (end + 1 - scores.size()) > BATCH_VALUES) {
        scores.addAll(batch(windows.subList(scores.size(), end)));
        largest = (long) window.length() * window.samples().length;
      }
    }
    scores.addAll(batch(windows.subList(scores.size(), windows.size())));
    return scores;
  }

  /** The mean in log odds of several rows of class probabilities. */
  double[] mean(List<double[]> rows) {
    if (rows.size() == 1) {
      return rows.get(0);
    }
    boolean independent = head.target().multiLabel();
    double[] mean = new double[rows.get(0).length];
    double sum = 0;
    for (int c = 0; c < mean.length; c++) {
      double logs = 0;
      for (double[] row : rows) {
        logs += Math.log(Math.max(row[c], FLOOR) / (independent ? Math.max(1 - row[c], FLOOR) : 1));
      }
      mean[c] = Math.exp(logs / rows.size());
      sum += mean[c];
    }
    for (int c = 0; c < mean.length; c++) {
      mean[c] /= independent ? 1 + mean[c] : sum;
    }
    return mean;
  }

  private List<Scores> batch(List<Cropped> windows) {
    int[] sizes = windows.stream().mapToInt(window -> window.crops().size()).toArray();
    List<List<Scores>> each = members.run(windows, outputs -> head.read(outputs, sizes));
    List<Scores> scores = new ArrayList<>();
    for (int b = 0; b < sizes.length; b++) {
      scores.add(combine(column(each, b)));
    }
    return scores;
  }

  private static <T> List<T> column(List<List<T>> rows, int index) {
    List<T> column = new ArrayList<>();
    for (List<T> row : rows) {
      column.add(row.get(index));
    }
    return column;
  }

  private Scores combine(List<Scores> each) {
    Scores.Instances first = each.get(0).instances();
    double[][] rows = new double[first.scores().length][];
    double[][] own = new double[each.size()][];
    for (int t = 0; t < rows.length; t++) {
      for (int m = 0; m < own.length; m++) {
        own[m] = each.get(m).instances().scores()[t];
      }
      rows[t] = mean(Arrays.asList(own));
    }
    double[] weights = new double[first.weights().length];
    Arrays.setAll(
        weights,
        t ->
            each.stream().mapToDouble(member -> member.instances().weights()[t]).sum()
                / each.size());
    double[] bag = mean(each.stream().map(Scores::bag).toList());
    return Scores.of(
        bag,
        new Scores.Instances(
            odds.applies() ? odds.align(rows, bag) : rows,
            first.starts(),
            first.ends(),
            weights,
            Map.of()));
  }
}
