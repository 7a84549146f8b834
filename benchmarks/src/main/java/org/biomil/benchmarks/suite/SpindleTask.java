package org.biomil.benchmarks.suite;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Event;
import org.biomil.inference.Model;
import org.biomil.training.Evaluation;
import org.biomil.training.Trainer;
import org.biomil.training.internal.metrics.ConfusionCounts;

/**
 * Sleep spindles from 10 s labels. Excerpts (1, 4), (2, 5) and (3, 6) test in turn. Events are
 * counted over all six; the strips' figures are means over the excerpts.
 */
final class SpindleTask implements Task {
  private static final int EXCERPTS = 6;
  private static final int FOLDS = 3;

  private final List<SpindleExcerpt> excerpts = new ArrayList<>();

  SpindleTask() throws IOException {
    for (int number = 1; number <= EXCERPTS; number++) {
      excerpts.add(SpindleExcerpt.read(number));
    }
  }

  @Override
  public List<Row> rows() {
    return List.of(new Row("Sleep spindles, event F1", List.of("event_f1")));
  }

  @Override
  public Map<String, Double> run(Trainer trainer) {
    Map<String, Double> figures = new LinkedHashMap<>();
    ConfusionCounts events = new ConfusionCounts(0, 0, 0, 0);
    for (int fold = 0; fold < FOLDS; fold++) {
      long start = System.nanoTime();
      try (Model model = trainer.train(training(fold))) {
        figures.merge(SECONDS, Task.secondsSince(start) / FOLDS, Double::sum);
        for (int e = fold; e < EXCERPTS; e += FOLDS) {
          SpindleExcerpt excerpt = excerpts.get(e);
          Evaluation evaluation = Evaluation.of(model, Dataset.of("excerpt", excerpt.strips()));
          for (String key : List.of("auc", "f1")) {
            figures.merge(key, evaluation.metrics().getOrDefault(key, 0.0) / EXCERPTS, Double::sum);
          }
          ConfusionCounts counts = excerpt.match(detections(evaluation));
          figures.put("event_f1_excerpt" + (e + 1), counts.f1());
          events = events.plus(counts);
        }
      }
    }
    figures.put("spindles", events.hits() + events.misses());
    figures.put("event_f1", events.f1());
    figures.put("event_sensitivity", events.sensitivity());
    figures.put("event_precision", events.precision());
    return figures;
  }

  private Dataset training(int fold) {
    List<Bag> strips =
        IntStream.range(0, EXCERPTS)
            .filter(e -> e % FOLDS != fold)
            .boxed()
            .flatMap(e -> excerpts.get(e).strips().stream())
            .toList();
    return Dataset.of("spindles", strips);
  }

  private static double[] detections(Evaluation evaluation) {
    return evaluation.predictions().stream()
        .flatMap(prediction -> prediction.events().stream())
        .mapToDouble(Event::time)
        .sorted()
        .toArray();
  }
}
