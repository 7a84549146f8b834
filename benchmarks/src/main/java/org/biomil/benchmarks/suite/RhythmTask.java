package org.biomil.benchmarks.suite;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.biomil.benchmarks.Benchmarks;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.data.internal.splits.Split;
import org.biomil.data.internal.splits.Splitter;
import org.biomil.inference.Model;
import org.biomil.training.Evaluation;
import org.biomil.training.Trainer;

/**
 * The rhythms of the PhysioNet/CinC Challenge 2017, scored as the challenge did, and the same
 * model's episodes of fibrillation in MIT-BIH.
 */
final class RhythmTask implements Task {
  private static final String SCORE = "challenge_f1";
  private static final double DEVELOPMENT_SHARE = 0.25;

  private final Dataset training;
  private final Dataset test;
  private final FibrillationEpisodes episodes;

  /** In development the same quarter of the training file stands in for the test file. */
  RhythmTask(boolean development) throws IOException {
    episodes = new FibrillationEpisodes(development);
    Dataset all = Datasets.read(Benchmarks.data("af2017/train.csv"));
    if (development) {
      Split split = new Splitter(all.bags()).holdOut(DEVELOPMENT_SHARE, 0);
      training = all.select(split.training());
      test = all.select(split.heldOut());
    } else {
      training = all;
      test = Datasets.read(Benchmarks.data("af2017/test.csv"));
    }
  }

  @Override
  public List<Row> rows() {
    return List.of(
        new Row("Rhythms, mean F1 of N, A, O", List.of(SCORE)),
        new Row(
            "That model's AF episodes in MIT-BIH, F1 over seconds",
            List.of(FibrillationEpisodes.SCORE)));
  }

  @Override
  public Map<String, Double> run(Trainer trainer) {
    long start = System.nanoTime();
    try (Model model = trainer.train(training)) {
      double seconds = Task.secondsSince(start);
      Map<String, Double> figures = new LinkedHashMap<>(Evaluation.of(model, test).metrics());
      figures.put(
          SCORE,
          Stream.of("N", "A", "O")
              .mapToDouble(rhythm -> figures.getOrDefault("f1_" + rhythm, 0.0))
              .average()
              .orElseThrow());
      figures.putAll(episodes.score(model));
      figures.put(SECONDS, seconds);
      return figures;
    }
  }
}
