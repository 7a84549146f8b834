package org.biomil.benchmarks.bcg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.inference.Model;
import org.biomil.networks.fumi.PaperStages;
import org.biomil.networks.internal.BeatNetwork.Findings;
import org.biomil.training.Trainer;

/** LPANet in place of the dictionary: the paper's bags, one crop per instance, and its voting. */
final class LpanetVoter {
  private static final int WIDTH = 91;
  private static final String BEAT = "beat";

  private LpanetVoter() {}

  static Findings run(Trial trial, long seed) {
    PaperStages stages = new PaperStages(trial.training());
    List<Bag> bags = new ArrayList<>();
    stages.bags(true).forEach(x -> bags.add(Bag.of("b" + bags.size(), joined(x)).withLabel(BEAT)));
    stages
        .bags(false)
        .forEach(x -> bags.add(Bag.of("b" + bags.size(), joined(x)).withLabel("none")));
    Trainer trainer =
        Trainer.of("lpanet")
            .seed(seed)
            .set("crops", "consecutive")
            .set("aggregation", "max")
            .set("crop-width", WIDTH)
            .set("rate", Estimator.RATE)
            .set("low-cut", 0)
            .set("high-cut", 0)
            .set("normalization", "none")
            .set("conv-maps", "8,8")
            .set("conv-widths", "9,7")
            .set("conv-strides", "2,1")
            .set("conv-pools", "2")
            .set("stretch", 0)
            .set("polarity", false)
            .set("ensemble", 1)
            .set("validation", 0)
            .set("epochs", 20);
    try (Model model = trainer.train(Dataset.of("bags", bags))) {
      return stages.vote(instances -> odds(model, instances), trial.test());
    }
  }

  private static double[] odds(Model model, double[][] instances) {
    if (instances.length == 0) {
      return new double[0];
    }
    return model.predict(Bag.of("candidates", joined(instances))).instances().stream()
        .mapToDouble(instance -> instance.probabilities().getOrDefault(BEAT, 0.0))
        .map(p -> (p + 1e-9) / (1 - p + 1e-9))
        .toArray();
  }

  private static Segment joined(double[][] instances) {
    double[] signal = Arrays.stream(instances).flatMapToDouble(Arrays::stream).toArray();
    return Segment.of(Recording.of(List.of("instances"), Estimator.RATE, signal));
  }
}
