package org.biomil.benchmarks.generative;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.biomil.benchmarks.Benchmarks;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.data.Features;
import org.biomil.data.ReadOptions;
import org.biomil.training.Trainer;

/** What the benchmarks of this package share. */
final class GenerativeRuns {
  static final int BAG_SIZE = 20;
  static final int WIDTH = 8;

  private GenerativeRuns() {}

  /** A model's name followed by settings, such as {@code bif:kde pca=24}. */
  static Trainer trainer(String text) {
    String[] words = text.strip().split("[ =]+", -1);
    Trainer trainer = Trainer.of(words[0]);
    for (int i = 1; i + 1 < words.length; i += 2) {
      trainer = trainer.set(words[i], words[i + 1]);
    }
    return trainer;
  }

  /** One of the classic multiple-instance sets. */
  static Dataset classic(String name) {
    return Datasets.read(
        Benchmarks.data("mil/" + name + ".csv"),
        ReadOptions.none().withColumns(List.of("label", "bag")));
  }

  /** The log likelihood in each round of EM on all of {@code data}. */
  static List<Double> rounds(Trainer trainer, Dataset data) {
    List<Double> rounds = new ArrayList<>();
    trainer
        .listener(
            (stage, done, total, values) ->
                rounds.add(values.getOrDefault("log_likelihood", Double.NaN)))
        .train(data)
        .close();
    return rounds;
  }

  /** The last of {@link #rounds}, or a dash for a model without EM. */
  static String logLikelihood(Trainer trainer, Dataset data) {
    List<Double> rounds = rounds(trainer.set("correction", "none"), data);
    return rounds.isEmpty() ? "-" : Long.toString(Math.round(rounds.get(rounds.size() - 1)));
  }

  /** Bags of the classes 0, 1 and 2 in turn, in which half of an abnormal bag is shifted. */
  static Dataset synthetic(int instances) {
    Random random = new Random(1);
    List<Bag> bags = new ArrayList<>();
    for (int b = 0; b < instances / BAG_SIZE; b++) {
      double[][] rows = new double[BAG_SIZE][WIDTH];
      for (double[] row : rows) {
        double shift = b % 3 == 0 || random.nextBoolean() ? 0 : 2.5 * (2 * (b % 3) - 3);
        double shared = 0.5 * random.nextGaussian();
        Arrays.setAll(row, f -> shared + random.nextGaussian() + shift * (f % 2));
      }
      bags.add(Bag.of("b" + b, new Features(List.of(), rows)).withLabel(Integer.toString(b % 3)));
    }
    return Dataset.of("synthetic", bags);
  }
}
