package org.biomil.benchmarks.ecg;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.biomil.benchmarks.Benchmark;
import org.biomil.benchmarks.Benchmarks;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.data.Segment;
import org.biomil.inference.Model;
import org.biomil.training.Evaluation;
import org.biomil.training.Trainer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** A PVC model of MIT-BIH DS1, given 100 strips of a new task or of a new patient. */
@Command(name = "fine-tuning", description = "Fine-tune a model of MIT-BIH DS1 on 100 strips.")
public final class FineTuningBenchmark implements Benchmark {
  private static final int STRIPS = 100;
  private static final double SECONDS = 10;

  /** A patient takes part with so many strips of each class, in training and in the test. */
  private static final int FEWEST_OF_A_CLASS = 10;

  private static final int DEVELOPMENT_TEST = 600;
  private static final List<String> KEYS = List.of("auc", "f1", "event_f1");

  @Option(names = "--first", description = "Keeps the model of DS1 in this file, or reads it.")
  private @Nullable Path file;

  @Option(names = "--seeds", description = "Default: 3.")
  private int seeds = 3;

  @Option(names = "--tasks", split = ",", description = "Default: af,patients.")
  private List<String> tasks = List.of("af", "patients");

  @Option(names = "--development", description = "Use other patients and recordings, to choose.")
  private boolean development;

  @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Adds a row with this setting.")
  private List<String> variants = List.of();

  /** {@code asPvc} is the test under the first model's class names. */
  private record Trial(Dataset training, Dataset test, Dataset asPvc, String channel) {}

  /** For the service loader. */
  public FineTuningBenchmark() {}

  @Override
  public Integer call() throws IOException {
    MitBih strips = MitBih.read();
    try (Model first = first(strips)) {
      MarkdownTable.header("Task", "Model", "ROC area", "Strip F1", "Beat F1");
      for (String task : tasks) {
        Map<String, List<Map<String, Double>>> runs = new LinkedHashMap<>();
        for (int seed = 1; seed <= seeds; seed++) {
          List<Trial> trials = task.equals("af") ? List.of(fibrillation(seed)) : patients(strips);
          run(first, trials, seed)
              .forEach(
                  (name, mean) -> runs.computeIfAbsent(name, n -> new ArrayList<>()).add(mean));
        }
        runs.forEach((name, own) -> MitBih.print(task + " | " + name, own, KEYS));
      }
    }
    return 0;
  }

  private Model first(MitBih strips) {
    if (file != null && Files.exists(file)) {
      return Model.load(file);
    }
    Model first = Trainer.of("lpanet").channels(MitBih.LEAD).train(strips.ds1());
    if (file != null) {
      first.save(file);
    }
    return first;
  }

  /** By model, each figure's mean over the trials. */
  private Map<String, Map<String, Double>> run(Model first, List<Trial> trials, int seed) {
    Map<String, Trainer> trainers = new LinkedHashMap<>();
    trainers.put("from scratch", Trainer.of("lpanet"));
    trainers.put("fine-tuned", Trainer.from(first));
    for (String variant : variants) {
      String[] setting = variant.split("=", 2);
      trainers.put("fine-tuned, " + variant, Trainer.from(first).set(setting[0], setting[1]));
    }
    Map<String, Map<String, Double>> means = new LinkedHashMap<>();
    for (Trial trial : trials) {
      Map<String, Evaluation> results = new LinkedHashMap<>();
      results.put("not tuned", Evaluation.of(first.withChannels(trial.channel()), trial.asPvc()));
      trainers.forEach(
          (name, trainer) -> {
            try (Model model =
                trainer.channels(trial.channel()).seed(seed).train(trial.training())) {
              results.put(name, Evaluation.of(model, trial.test()));
            }
          });
      results.forEach(
          (name, result) -> {
            Map<String, Double> figures = new TreeMap<>(result.metrics());
            figures.keySet().retainAll(KEYS);
            System.err.println(
                trial.test().name() + ", seed " + seed + ", " + name + ": " + figures);
            Map<String, Double> mean = means.computeIfAbsent(name, n -> new TreeMap<>());
            figures.forEach((key, value) -> mean.merge(key, value / trials.size(), Double::sum));
          });
    }
    return means;
  }

  /** Each patient's first 100 strips and the other 80. Every third patient is for development. */
  private List<Trial> patients(MitBih strips) {
    Map<String, List<Bag>> byPatient =
        strips.ds2().bags().stream()
            .collect(
                Collectors.groupingBy(
                    bag -> bag.subject().orElseThrow(), TreeMap::new, Collectors.toList()));
    List<Trial> trials = new ArrayList<>();
    int eligible = 0;
    for (Map.Entry<String, List<Bag>> patient : byPatient.entrySet()) {
      List<Bag> early = patient.getValue().subList(0, STRIPS);
      List<Bag> late = patient.getValue().subList(STRIPS, patient.getValue().size());
      if (hasBothClasses(early) && hasBothClasses(late) && (eligible++ % 3 == 1) == development) {
        Dataset test = Dataset.of(patient.getKey(), late);
        trials.add(new Trial(Dataset.of(patient.getKey(), early), test, test, MitBih.LEAD));
      }
    }
    return trials;
  }

  private static boolean hasBothClasses(List<Bag> bags) {
    long positive = bags.stream().filter(bag -> bag.label().orElseThrow().equals("V")).count();
    return Math.min(positive, bags.size() - positive) >= FEWEST_OF_A_CLASS;
  }

  /** Fibrillation against normal rhythm in af2017, from 100 recordings drawn at random. */
  private Trial fibrillation(int seed) {
    List<Bag> pool = new ArrayList<>(rhythmStrips("train.csv"));
    Collections.shuffle(pool, new Random(development ? -seed : seed));
    List<Bag> test =
        development ? pool.subList(STRIPS, STRIPS + DEVELOPMENT_TEST) : rhythmStrips("test.csv");
    List<Bag> asPvc =
        test.stream()
            .map(bag -> bag.withLabel(bag.label().orElseThrow().equals("A") ? "V" : "none"))
            .toList();
    return new Trial(
        Dataset.of("af2017", pool.subList(0, STRIPS)),
        Dataset.of("af2017", test),
        Dataset.of("af2017", asPvc),
        test.get(0).segment().recording().channels().get(0).name());
  }

  /** The middle 10 s of each recording of class N or A. */
  private static List<Bag> rhythmStrips(String manifest) {
    List<Bag> strips = new ArrayList<>();
    for (Bag bag : Datasets.read(Benchmarks.data("af2017/" + manifest)).bags()) {
      double start = (bag.segment().duration() - SECONDS) / 2;
      if (start >= 0 && List.of("N", "A").contains(bag.label().orElseThrow())) {
        strips.add(bag.withContent(new Segment(bag.segment().recording(), start, start + SECONDS)));
      }
    }
    return strips;
  }
}
