package org.biomil.networks.fumi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.networks.fumi.ConceptLayer.Concept;
import org.biomil.networks.fumi.ConceptLayer.Concepts;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.baseline.Baselines;
import org.biomil.networks.internal.statistics.FeatureTransform;

/** From labelled bags of feature vectors to one dictionary per finding. */
final class ConceptTraining {
  private static final int MAX_FEATURES = 2000;
  private static final int FOLDS = 3;

  private ConceptTraining() {}

  static ConceptNetwork fit(
      List<Bag> bags, Target.Classes classes, FeatureTransform.Options options, Learner learner) {
    FeatureTransform transform = FeatureTransform.fit(bags, options);
    if (transform.outputs() > MAX_FEATURES) {
      throw new BadInputException(
          "the detector takes at most " + MAX_FEATURES + " features, found " + transform.outputs());
    }
    List<double[][]> x =
        bags.stream().map(bag -> Concepts.instances(transform, bag.features().rows())).toList();
    List<Concept> concepts = new ArrayList<>();
    for (int c = ConceptNetwork.firstFinding(classes); c < classes.names().size(); c++) {
      TrainingBags split = new TrainingBags(new ArrayList<>(), new ArrayList<>());
      for (int b = 0; b < bags.size(); b++) {
        (classes.indicators(bags.get(b))[c] > 0 ? split.positive() : split.negative())
            .add(x.get(b));
      }
      if (split.positive().isEmpty() || split.negative().isEmpty()) {
        throw new BadInputException(
            "class "
                + classes.names().get(c)
                + ": expected training bags with it and without it, found "
                + split.positive().size()
                + " and "
                + split.negative().size());
      }
      concepts.add(concept(split, learner));
    }
    double[] parameters = new Concepts(transform, concepts).pack();
    ConceptLayer layer = new ConceptLayer(transform.inputs(), concepts.size(), parameters.length);
    return new ConceptNetwork(Baselines.graph(Baselines.builder(layer), parameters), classes);
  }

  /**
   * A dictionary fits its own bags far better than new ones, so the line to log odds is drawn
   * through scores of bags that a dictionary has not seen, where there are enough to leave some
   * out.
   */
  private static Concept concept(TrainingBags bags, Learner learner) {
    HybridDetector detector = learner.learn(bags);
    double[] positive = new double[bags.positive().size()];
    double[] negative = new double[bags.negative().size()];
    boolean enough = Math.min(positive.length, negative.length) >= FOLDS;
    for (int fold = 0; fold < FOLDS; fold++) {
      HybridDetector blind =
          enough
              ? learner.learn(
                  new TrainingBags(without(bags.positive(), fold), without(bags.negative(), fold)))
              : detector;
      score(blind, bags.positive(), fold, positive);
      score(blind, bags.negative(), fold, negative);
    }
    return line(detector, positive, negative);
  }

  private static List<double[][]> without(List<double[][]> bags, int fold) {
    return IntStream.range(0, bags.size())
        .filter(b -> b % FOLDS != fold)
        .mapToObj(bags::get)
        .toList();
  }

  private static void score(
      HybridDetector detector, List<double[][]> bags, int fold, double[] scores) {
    for (int b = fold; b < bags.size(); b += FOLDS) {
      scores[b] = Math.log(Arrays.stream(detector.confidences(bags.get(b))).max().orElseThrow());
    }
  }

  /**
   * Logistic regression with Platt's softened labels, by steps that a bound on the curvature sets.
   */
  private static Concept line(HybridDetector detector, double[] positive, double[] negative) {
    double[] all = DoubleStream.concat(Arrays.stream(positive), Arrays.stream(negative)).toArray();
    double mean = Arrays.stream(all).average().orElseThrow();
    double spread =
        Math.sqrt(Arrays.stream(all).map(s -> (s - mean) * (s - mean)).average().orElseThrow())
            + 1e-9;
    double slope = 0;
    double intercept = 0;
    for (int step = 0; step < 200; step++) {
      double along = 0;
      double across = 0;
      for (int i = 0; i < all.length; i++) {
        double z = (all[i] - mean) / spread;
        double label =
            i < positive.length ? 1 - 1.0 / (positive.length + 2) : 1.0 / (negative.length + 2);
        double error = label - 1 / (1 + Math.exp(-slope * z - intercept));
        along += error * z;
        across += error;
      }
      slope = Math.max(1e-3, slope + 4 * along / all.length);
      intercept += 4 * across / all.length;
    }
    return new Concept(detector, slope / spread, intercept - slope * mean / spread);
  }
}
