package org.biomil.training.internal.metrics;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.biomil.inference.internal.Decision;
import org.biomil.networks.internal.Target;

/**
 * Figures for classes. With two exclusive classes they describe the second, the finding; otherwise
 * they are plain means over the classes for which they are defined.
 */
public final class ClassMetrics {
  private ClassMetrics() {}

  static Map<String, Double> of(Target.Classes classes, List<Outcome> outcomes) {
    List<OneVersusRest> all = OneVersusRest.all(classes, outcomes);
    List<OneVersusRest> findings = Decision.isBinary(classes) ? all.subList(1, 2) : all;
    List<Ranking> rankings = findings.stream().map(OneVersusRest::ranking).toList();
    long right = right(all).cardinality();
    Map<String, Double> metrics = new LinkedHashMap<>();
    metrics.put("accuracy", (double) right / outcomes.size());
    metrics.put("auc", mean(rankings, Ranking::rocArea));
    metrics.put("f1", mean(findings, one -> one.counts().f1()));
    metrics.put("sensitivity", mean(findings, one -> one.counts().sensitivity()));
    metrics.put("specificity", mean(findings, one -> one.counts().specificity()));
    metrics.put("precision", mean(findings, one -> one.counts().precision()));
    metrics.put("pr_auc", mean(rankings, Ranking::precisionRecallArea));
    metrics.put("balanced_accuracy", mean(all, one -> one.counts().sensitivity()));
    metrics.put(
        "class_accuracy_product",
        all.stream().mapToDouble(one -> one.counts().sensitivity()).reduce(1, (a, b) -> a * b));
    metrics.put("macro_f1", mean(all, one -> one.counts().f1()));
    all.forEach(one -> metrics.put("f1_" + one.name(), one.counts().f1()));
    metrics.put("calibration_error", mean(findings, one -> one.reliability().error()));
    return metrics;
  }

  /** The bags for which every class was called correctly. */
  public static BitSet right(List<OneVersusRest> all) {
    BitSet right = new BitSet();
    for (int i = 0; i < all.get(0).truth().length; i++) {
      int bag = i;
      right.set(bag, all.stream().allMatch(one -> one.truth()[bag] == one.called()[bag]));
    }
    return right;
  }

  /** The number of bags by true class, then by predicted class. */
  public static Map<String, Map<String, Integer>> confusion(
      Target.Classes classes, List<Outcome> outcomes) {
    List<OneVersusRest> all = OneVersusRest.all(classes, outcomes);
    Map<String, Map<String, Integer>> confusion = new LinkedHashMap<>();
    for (OneVersusRest actual : all) {
      Map<String, Integer> row = new LinkedHashMap<>();
      for (OneVersusRest predicted : all) {
        IntStream bags = IntStream.range(0, outcomes.size());
        row.put(
            predicted.name(),
            (int) bags.filter(i -> actual.truth()[i] && predicted.called()[i]).count());
      }
      confusion.put(actual.name(), row);
    }
    return confusion;
  }

  private static <T> double mean(List<T> items, ToDoubleFunction<T> figure) {
    return items.stream().mapToDouble(figure).filter(Double::isFinite).average().orElse(Double.NaN);
  }
}
