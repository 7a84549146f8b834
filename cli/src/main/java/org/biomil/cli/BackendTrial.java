package org.biomil.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.data.simulate.EcgSimulator;
import org.biomil.data.simulate.MuptSimulator;
import org.biomil.data.simulate.SemgSimulator;
import org.biomil.inference.Model;
import org.biomil.inference.internal.ScoredBag;
import org.biomil.training.Trainer;

/**
 * A brief training on simulated data, to be repeated on another backend.
 *
 * @param name the model, and any settings after spaces
 * @param data the data set's file within the folder of {@link #simulate}
 * @param members the size of the ensemble; its members train side by side, on a thread each
 */
record BackendTrial(String name, String data, int members) {
  private static final String ECG = "ecg/manifest.csv";
  private static final String SEMG = "semg/manifest.csv";

  /** Every neural family, every loss, both ways to crop, and ensembles of both kinds of input. */
  static final List<BackendTrial> ALL =
      List.of(
          new BackendTrial("lpanet", ECG, 2),
          new BackendTrial("lpanet crops=features", ECG),
          new BackendTrial("lpanet:paper", ECG),
          new BackendTrial("cnn", ECG),
          new BackendTrial("cnn-lstm", ECG),
          new BackendTrial("mil", "mupt/bags.csv", 2),
          new BackendTrial("bioenet", SEMG),
          new BackendTrial("bioenet loss=l1", SEMG),
          new BackendTrial("bioenet loss=l2", SEMG),
          new BackendTrial("bioenet loss=immediate-threshold", SEMG),
          new BackendTrial("bioenet loss=all-threshold", SEMG));

  private static final int COMPARED_BAGS = 12;

  /** For the families that have them. */
  private static final Map<String, String> SETTINGS =
      Map.of(
          "epochs", "2",
          "learning-rate", "0.001",
          "ensemble", "1",
          "validation", "0.25",
          "coverage", "0.5",
          "dropout", "0.2");

  private BackendTrial(String name, String data) {
    this(name, data, 1);
  }

  /** Writes data sets of at least {@code bags} bags. */
  static void simulate(Path folder, int bags) {
    int subjects = (Math.max(bags, COMPARED_BAGS) + 3) / 4;
    EcgSimulator.defaults().subjects(subjects).seconds(40).write(folder.resolve("ecg"));
    SemgSimulator.defaults().subjects(subjects).strips(4).write(folder.resolve("semg"));
    MuptSimulator.defaults().muscles(4 * subjects).write(folder.resolve("mupt"));
  }

  /** Takes a few steps, and saves the model as that of {@code side}. */
  void train(Path folder, String side) {
    Trainer trainer = trainer().set("batch-size", COMPARED_BAGS / 2).set("ensemble", members);
    int threads = Parallel.threads();
    // Members share the device at once only if they divide evenly among the threads.
    Parallel.setThreads(members > 1 ? members : threads);
    try (Model model = trainer.train(compared(folder))) {
      model.save(file(folder, side));
    } finally {
      Parallel.setThreads(threads);
    }
  }

  /**
   * Every probability or estimate, for bags and instances, of the model that {@code side} trained.
   */
  double[] outputs(Path folder, String side) {
    try (Model model = Model.load(file(folder, side))) {
      return model.predict(compared(folder)).stream()
          .map(prediction -> ((ScoredBag) prediction).scores())
          .flatMap(s -> Stream.concat(Stream.of(s.bag()), Arrays.stream(s.instances().scores())))

          // The ends of an interval jump by whole grades, so a rounding error could move them.
          .flatMapToDouble(row -> Arrays.stream(row).limit(Math.max(1, model.classes().size())))
          .toArray();
    }
  }

  /** Bags per second of one network in its second epoch over all the data, with validation. */
  double speed(Path folder) {
    Dataset all = Datasets.read(folder.resolve(data));
    List<Long> ends = new ArrayList<>();
    trainer()
        .listener((stage, done, total, values) -> ends.add(System.nanoTime()))
        .train(all)
        .close();
    return all.size() * 1e9 / (ends.get(1) - ends.get(0));
  }

  private Trainer trainer() {
    List<String> words = List.of(name.split("[ =]"));
    Trainer trainer = Trainer.of(words.get(0));
    for (int w = 1; w < words.size(); w += 2) {
      trainer = trainer.set(words.get(w), words.get(w + 1));
    }
    for (Map.Entry<String, String> setting : SETTINGS.entrySet()) {
      if (trainer.settings().containsKey(setting.getKey())) {
        trainer = trainer.set(setting.getKey(), setting.getValue());
      }
    }
    return trainer;
  }

  private Dataset compared(Path folder) {
    Dataset all = Datasets.read(folder.resolve(data));
    return all.select(
        IntStream.range(0, COMPARED_BAGS).map(i -> i * all.size() / COMPARED_BAGS).toArray());
  }

  private Path file(Path folder, String side) {
    return folder.resolve(side + ALL.indexOf(this) + ".biomil");
  }
}
