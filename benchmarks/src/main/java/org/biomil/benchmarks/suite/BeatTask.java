package org.biomil.benchmarks.suite;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.biomil.benchmarks.ecg.MitBih;
import org.biomil.inference.Model;
import org.biomil.training.Evaluation;
import org.biomil.training.Trainer;

/** Ectopic beats of MIT-BIH from strip labels: DS1 to DS2 or, in development, folds of DS1. */
final class BeatTask implements Task {
  private static final int DEVELOPMENT_FOLDS = 3;

  private final String title;
  private final MitBih strips;
  private final boolean development;

  BeatTask(String title, String rule, boolean development) throws IOException {
    this.title = title;
    this.development = development;
    strips = MitBih.read(rule);
  }

  @Override
  public List<Row> rows() {
    return List.of(new Row(title + ", strip F1 / beat F1", List.of("f1", "event_f1")));
  }

  @Override
  public Map<String, Double> run(Trainer trainer) {
    Trainer onLead = trainer.channels(MitBih.LEAD);
    if (development) {
      return Folds.run(onLead, strips.ds1(), DEVELOPMENT_FOLDS).figures();
    }
    long start = System.nanoTime();
    try (Model model = onLead.train(strips.ds1())) {
      double seconds = Task.secondsSince(start);
      Map<String, Double> figures =
          new LinkedHashMap<>(Evaluation.of(model, strips.ds2()).metrics());
      model.threshold().ifPresent(threshold -> figures.put("threshold", threshold));
      figures.put(SECONDS, seconds);
      return figures;
    }
  }
}
