package org.biomil.networks.generative;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.internal.Progress;
import org.biomil.networks.internal.bayes.BagClassifier.Fit;
import org.biomil.networks.internal.bayes.TrainingBags;

/** The paper's Algorithm 1: instances start with their bag's class and are relabelled in turns. */
final class HardEm {
  private static final int CHUNK_ROWS = 1024;

  private HardEm() {}

  private record Round(BayesNet model, int[] labels, double logLikelihood) {}

  /**
   * Runs until the labels settle. If they come back to an earlier state, or the iterations run out,
   * the round with the highest likelihood is kept.
   *
   * @param maximize the M step: a model for one label per row
   * @param constant the part of the log likelihood that no label changes
   */
  static Fit run(
      TrainingBags data,
      Function<int[], BayesNet> maximize,
      int iterations,
      double constant,
      Progress progress) {
    int[] chunks = chunks(data);
    int[] labels = data.inheritedLabels();
    Set<Long> seen = new HashSet<>(Set.of(fingerprint(labels)));
    Round best = null;
    for (int done = 1; ; done++) {
      Round round = relabel(data, chunks, maximize.apply(labels));
      progress.step(
          "hard EM", done, iterations, Map.of("log_likelihood", constant + round.logLikelihood));
      boolean settled = Arrays.equals(round.labels, labels);
      if (best == null || settled || round.logLikelihood > best.logLikelihood) {
        best = round;
      }
      labels = round.labels;
      if (!seen.add(fingerprint(labels)) || done == iterations) {
        return new Fit(best.model, best.labels);
      }
    }
  }

  private static Round relabel(TrainingBags data, int[] chunks, BayesNet model) {
    int[] starts = data.starts();
    int[] labels = new int[data.rows().length];
    double[] logs = new double[chunks.length - 1];
    Parallel.forEach(
        logs.length,
        chunk -> {
          int first = starts[chunks[chunk]];
          int b = data.labels()[chunks[chunk]];
          double[][] rows = Arrays.copyOfRange(data.rows(), first, starts[chunks[chunk + 1]]);
          double[][] evidence = model.evidence(rows, b);
          for (int bag = chunks[chunk]; bag < chunks[chunk + 1]; bag++) {
            int[] own = new int[starts[bag + 1] - starts[bag]];
            logs[chunk] += model.label(evidence, starts[bag] - first, b, own);
            System.arraycopy(own, 0, labels, starts[bag], own.length);
          }
        });
    return new Round(model, labels, Arrays.stream(logs).sum());
  }

  /** The first bag of each run of bags of one class, and lastly the number of bags. */
  private static int[] chunks(TrainingBags data) {
    List<Integer> firsts = new ArrayList<>(List.of(0));
    for (int bag = 1; bag < data.size(); bag++) {
      int first = firsts.get(firsts.size() - 1);
      if (data.labels()[bag] != data.labels()[first]
          || data.starts()[bag] - data.starts()[first] >= CHUNK_ROWS) {
        firsts.add(bag);
      }
    }
    firsts.add(data.size());
    return firsts.stream().mapToInt(bag -> bag).toArray();
  }

  private static long fingerprint(int[] labels) {
    long hash = 0;
    for (int label : labels) {
      hash = Long.rotateLeft(hash + label + 1, 23) * 0x9E3779B97F4A7C15L;
    }
    return hash;
  }
}
