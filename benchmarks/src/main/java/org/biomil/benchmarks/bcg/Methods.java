package org.biomil.benchmarks.bcg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.biomil.data.Dataset;
import org.biomil.data.Span;
import org.biomil.inference.Model;
import org.biomil.networks.fumi.Ablations;
import org.biomil.training.Trainer;
import picocli.CommandLine.Option;

/** The methods to compare, as options of a benchmark. */
final class Methods {
  @Option(
      names = "--methods",
      split = ",",
      description =
          "Models, each with any number of +setting=value; no-dictionary, mean-beat or lpanet; EN, WPPD, CA or HT.")
  private List<String> names;

  @Option(names = "--seed", description = "Seed of the training.")
  private long seed = 1;

  /** Compares {@code names} unless the user names others. */
  Methods(String... names) {
    this.names = List.of(names);
  }

  List<String> names() {
    return names;
  }

  /** The figures of each method on one subject. */
  List<Map<String, Double>> run(Trial trial) {
    boolean simple = names.stream().anyMatch(Methods::isEstimator);
    List<Span> unusable = simple ? unusable(trial) : List.of();
    return names.stream().map(name -> run(name, trial, unusable)).toList();
  }

  private Map<String, Double> run(String name, Trial trial, List<Span> unusable) {
    if (isEstimator(name)) {
      Map<String, Double> metrics =
          new HashMap<>(TunedEstimator.metrics(Estimator.valueOf(name), trial, unusable));
      if (Estimator.valueOf(name) == Estimator.HT) {
        metrics.keySet().retainAll(List.of("mae", "coverage"));
      }
      return metrics;
    }
    if (name.equals("no-dictionary")) {
      return trial.metrics(Ablations.noDictionary(trial.training(), trial.test()));
    }
    if (name.equals("mean-beat")) {
      return trial.metrics(Ablations.meanBeat(trial.training(), trial.test()));
    }
    if (name.equals("lpanet")) {
      return trial.metrics(LpanetVoter.run(trial, seed));
    }
    String[] words = name.split("[+=]", -1);
    Trainer trainer = Trainer.of(words[0]).seed(seed);
    for (int w = 1; w + 1 < words.length; w += 2) {
      trainer = trainer.set(words[w], words[w + 1]);
    }
    return trial.metrics(trial.run(trainer));
  }

  private static boolean isEstimator(String name) {
    return Arrays.stream(Estimator.values()).anyMatch(estimator -> estimator.name().equals(name));
  }

  /** What the default model leaves out of both halves; the simple estimators are spared it too. */
  private List<Span> unusable(Trial trial) {
    try (Model model =
        Trainer.of("dl-fumi").seed(seed).train(Dataset.of("training", List.of(trial.training())))) {
      List<Span> spans = new ArrayList<>(model.predict(trial.training()).unusable());
      spans.addAll(model.predict(trial.test()).unusable());
      return spans;
    }
  }
}
