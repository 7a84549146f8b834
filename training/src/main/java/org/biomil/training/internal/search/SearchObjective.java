package org.biomil.training.internal.search;

import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.biomil.data.Dataset;
import org.biomil.data.internal.messages.Suggestions;
import org.biomil.data.internal.splits.Split;
import org.biomil.inference.Prediction;
import org.biomil.networks.internal.Target;
import org.biomil.training.internal.Fold;
import org.biomil.training.internal.Recipe;
import org.biomil.training.internal.Workers;
import org.biomil.training.internal.metrics.Metrics;
import org.biomil.training.internal.metrics.Outcome;
import org.deeplearning4j.arbiter.optimize.api.data.DataProvider;
import org.deeplearning4j.arbiter.optimize.api.data.DataSource;
import org.deeplearning4j.arbiter.optimize.api.score.ScoreFunction;

/**
 * Scores a recipe by one metric of its out-of-fold predictions, on the same folds for every trial.
 */
record SearchObjective(
    Dataset data, Target target, List<Split> splits, String metric, Workers workers)
    implements ScoreFunction {

  /** The metric that suits {@code target} when the user names none. */
  static String defaultMetric(Target target) {
    if (target instanceof Target.Classes) {
      return "auc";
    }
    return target instanceof Target.Grades ? "mae" : "f1";
  }

  /** Thrown for a metric that does not exist, which no other trial would mend. */
  static final class UnknownMetric extends RuntimeException {
    UnknownMetric(RuntimeException message) {
      super(message.getMessage());
    }
  }

  double score(Recipe recipe) {
    List<Fold> folds =
        splits.stream()
            .map(s -> new Fold(recipe, Fold.Tuner.NONE, s.training(), s.heldOut()))
            .toList();
    Prediction[] predictions = new Prediction[data.size()];
    workers.run(data, folds, (heldOut, index) -> folds.get(index).place(heldOut, predictions));

    Map<String, Double> metrics = Metrics.of(target, Outcome.of(data.bags(), List.of(predictions)));
    Double score = metrics.get(metric);
    if (score == null) {
      throw new UnknownMetric(Suggestions.unknown("metric", metric, metrics.keySet()));
    }
    return score;
  }

  @Override
  @SuppressWarnings("deprecation") // Arbiter's signature
  public double score(Object recipe, DataProvider unused, Map<String, Object> parameters) {
    return score((Recipe) recipe);
  }

  @Override
  public double score(Object recipe, Class<? extends DataSource> unused, Properties properties) {
    return score((Recipe) recipe);
  }

  @Override
  public boolean minimize() {
    return Metrics.lowerIsBetter(metric);
  }

  @Override
  public List<Class<?>> getSupportedModelTypes() {
    return List.of(Recipe.class);
  }

  @Override
  public List<Class<?>> getSupportedDataTypes() {
    return List.of();
  }
}
