package org.biomil.networks.generative;

import java.util.Arrays;
import org.biomil.data.internal.Parallel;
import org.biomil.networks.internal.Progress;
import org.biomil.networks.internal.bayes.BagClassifier.Fit;
import org.biomil.networks.internal.bayes.TrainingBags;
import org.biomil.networks.internal.statistics.Density;

/** The M step of {@link Bif}. */
final class BifLearner {
  private final TrainingBags data;
  private final BifSettings settings;
  private final int[] inherited;
  private Density[] densities;

  private BifLearner(TrainingBags data, BifSettings settings) {
    this.data = data;
    this.settings = settings;
    this.inherited = data.inheritedLabels();
    this.densities = new Density[data.classes()];
  }

  static Fit fit(TrainingBags data, BifSettings settings, Progress progress) {
    BifLearner learner = new BifLearner(data, settings);
    return HardEm.run(data, learner::maximize, settings.em().iterations(), 0, progress);
  }

  private Bif maximize(int[] labels) {
    int classes = data.classes();
    Density[] next = densities.clone();
    Parallel.forEach(
        classes,
        c -> {
          double[][] rows = data.rowsOf(labels, c);
          // A class that has lost its instances keeps its last density, and may win some back.
          if (rows.length > 1 || next[c] == null) {
            next[c] = settings.density().fit(rows, settings.shape(), settings.em().references());
          }
        });
    // The first labels make normal instances look so rare that few could ever be relabelled.
    boolean uncounted = settings.evenStart() && densities[0] == null;
    densities = next;
    int[][] counts = new int[classes][2];
    for (int i = 0; i < labels.length && !uncounted; i++) {
      counts[inherited[i]][labels[i] == 0 ? 0 : 1]++;
    }
    double[] logNormal = new double[classes];
    double[] logOwn = new double[classes];
    double pseudo = settings.pseudoCount();
    for (int b = 1; b < classes; b++) {
      double total = counts[b][0] + counts[b][1] + 2 * pseudo;
      logNormal[b] = Math.log((counts[b][0] + pseudo) / total);
      logOwn[b] = Math.log((counts[b][1] + pseudo) / total);
    }
    double[] logPrior =
        Arrays.stream(data.bagCounts())
            .mapToDouble(n -> Math.log((double) n / data.size()))
            .toArray();
    return new Bif(
        settings.em().inference(), settings.density(), logPrior, logNormal, logOwn, next);
  }
}
