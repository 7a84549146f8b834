package org.biomil.networks.generative;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.internal.Progress;
import org.biomil.networks.internal.bayes.BagClassifier.Fit;
import org.biomil.networks.internal.bayes.TrainingBags;
import org.biomil.networks.internal.statistics.Copula;
import org.biomil.networks.internal.statistics.Density;
import org.biomil.networks.internal.statistics.KernelDensity;
import org.biomil.networks.internal.statistics.ScatterMatrix;

/** The M step of {@link Bif}. */
final class BifLearner {
  private final TrainingBags data;
  private final BifSettings settings;
  private final int[] inherited;
  private final int[] rowsInBagsOf;
  private final ScatterMatrix[] scatters;
  private final Density[] densities;
  private int[] previous;

  private BifLearner(TrainingBags data, BifSettings settings) {
    this.data = data;
    this.settings = settings;
    inherited = data.inheritedLabels();
    rowsInBagsOf = counts(inherited);
    scatters = new ScatterMatrix[data.classes()];
    densities = new Density[data.classes()];
    previous = new int[inherited.length];
    Arrays.fill(previous, -1);
  }

  static Fit fit(TrainingBags data, BifSettings settings, Progress progress) {
    BifLearner learner = new BifLearner(data, settings);
    return HardEm.run(data, learner::maximize, settings.em().iterations(), 0, progress);
  }

  private Bif maximize(int[] labels) {
    int classes = data.classes();
    // In the first round every instance has its bag's class. A prior counted from those
    // labels would keep EM from relabelling any as normal.
    boolean even = settings.evenStart() && densities[0] == null;
    int[] counts = counts(labels);
    Parallel.forEach(classes, c -> refit(c, labels, counts[c]));
    previous = labels;
    double[] logNormal = new double[classes];
    double[] logOwn = new double[classes];
    double pseudo = settings.pseudoCount();
    for (int b = 1; b < classes; b++) {
      double own = counts[b] + pseudo;
      double normal = even ? own : rowsInBagsOf[b] - counts[b] + pseudo;
      logNormal[b] = Math.log(normal / (normal + own));
      logOwn[b] = Math.log(own / (normal + own));
    }
    double[] logPrior =
        Arrays.stream(data.bagCounts())
            .mapToDouble(n -> Math.log((double) n / data.size()))
            .toArray();
    return new Bif(
        settings.em().inference(),
        settings.density(),
        logPrior,
        logNormal,
        logOwn,
        densities.clone());
  }

  private void refit(int c, int[] labels, int count) {
    if (settings.density() == DensityKind.GAUSSIAN) {
      updateScatter(c, labels);
    }
    // A class that has lost its instances keeps its last density, and may win some back.
    if (count > 1 || densities[c] == null) {
      int limit = settings.em().references();
      densities[c] =
          switch (settings.density()) {
            case GAUSSIAN -> scatters[c].gaussian();
            case COPULA -> Copula.fit(data.rowsOf(labels, c), settings.shape(), limit);
            case KDE -> KernelDensity.fit(data.rowsOf(labels, c), settings.shape(), limit);
          };
    }
  }

  private void updateScatter(int c, int[] labels) {
    List<double[]> gained = new ArrayList<>();
    List<double[]> lost = new ArrayList<>();
    for (int i = 0; i < labels.length; i++) {
      if (labels[i] != previous[i] && (labels[i] == c || previous[i] == c)) {
        (labels[i] == c ? gained : lost).add(data.rows()[i]);
      }
    }
    if (scatters[c] == null) {
      scatters[c] = new ScatterMatrix(data.width(), settings.shape());
    }
    scatters[c].add(gained.toArray(double[][]::new), 1);
    scatters[c].add(lost.toArray(double[][]::new), -1);
  }

  private int[] counts(int[] labels) {
    int[] counts = new int[data.classes()];
    for (int label : labels) {
      counts[label]++;
    }
    return counts;
  }
}
