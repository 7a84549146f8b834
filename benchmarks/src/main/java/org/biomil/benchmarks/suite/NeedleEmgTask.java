package org.biomil.benchmarks.suite;

import java.util.List;
import java.util.Map;
import org.biomil.benchmarks.Benchmarks;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.training.Interval;
import org.biomil.training.Trainer;

/** Normal, myopathic and ALS muscles from raw needle EMG, in five folds of subjects. */
final class NeedleEmgTask implements Task {
  private static final int FOLDS = 5;

  private final Dataset recordings = Datasets.read(Benchmarks.data("emglab/manifest.csv"));

  @Override
  public List<Row> rows() {
    return List.of(new Row("Raw needle EMG, accuracy over recordings", List.of("accuracy")));
  }

  @Override
  public Map<String, Double> run(Trainer trainer) {
    Folds folds = Folds.run(trainer, recordings, FOLDS);
    Map<String, Double> figures = folds.figures();
    Interval interval = folds.result().intervals().get("accuracy");
    if (interval != null) {
      figures.put("accuracy_95_lower", interval.lower());
      figures.put("accuracy_95_upper", interval.upper());
    }
    return figures;
  }
}
