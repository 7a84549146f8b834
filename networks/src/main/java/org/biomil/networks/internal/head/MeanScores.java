package org.biomil.networks.internal.head;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.biomil.networks.internal.Scores;
import org.biomil.networks.internal.statistics.Moments;

/** The mean of several networks' probabilities and attention weights for the same instances. */
public final class MeanScores {
  private MeanScores() {}

  /** One result per bag, from each member's results for those bags. */
  public static List<Scores> of(List<List<Scores>> members) {
    if (members.size() == 1) {
      return members.get(0);
    }
    return IntStream.range(0, members.get(0).size())
        .mapToObj(b -> bag(members.stream().map(member -> member.get(b)).toList()))
        .toList();
  }

  private static Scores bag(List<Scores> members) {
    Scores.Instances first = members.get(0).instances();
    double[][] rows = new double[first.scores().length][];
    Arrays.setAll(rows, t -> mean(members, scores -> scores.instances().scores()[t]));
    double[] weights = mean(members, scores -> scores.instances().weights());
    return Scores.of(
        mean(members, Scores::bag),
        new Scores.Instances(rows, first.starts(), first.ends(), weights, Map.of()));
  }

  private static double[] mean(List<Scores> members, Function<Scores, double[]> part) {
    return Moments.mean(members.stream().map(part).toArray(double[][]::new));
  }
}
