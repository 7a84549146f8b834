package org.biomil.networks.fumi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.internal.splits.Subjects;
import org.biomil.networks.fumi.ConceptLayer.Concept;
import org.biomil.networks.fumi.ConceptLayer.Concepts;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.baseline.Baselines;
import org.biomil.networks.internal.statistics.FeatureTransform;

/** From labelled bags of feature vectors to one dictionary per finding. */
final class ConceptTraining {
  private static final int MAX_FEATURES = 2000;
  private static final int FOLDS = 3;
  private static final int NO_FOLD = -1;

  /** Each bag's instances, whether it has the finding, and its fold. */
  private record Labelled(List<double[][]> x, boolean[] positive, int[] folds) {
    UnitLengthBags without(int fold) {
      UnitLengthBags rest = new UnitLengthBags(new ArrayList<>(), new ArrayList<>());
      for (int b = 0; b < x.size(); b++) {
        if (folds[b] != fold) {
          (positive[b] ? rest.positive() : rest.negative()).add(x.get(b));
        }
      }
      return rest;
    }

    double[] select(double[] scores, boolean label) {
      return IntStream.range(0, scores.length)
          .filter(b -> positive[b] == label)
          .mapToDouble(b -> scores[b])
          .toArray();
    }
  }

  private ConceptTraining() {}

  static ConceptNetwork fit(
      List<Bag> bags,
      Target.Classes classes,
      FeatureTransform.Options options,
      DictionaryLearner learner) {
    FeatureTransform transform = FeatureTransform.fit(bags, options);
    if (transform.outputs() > MAX_FEATURES) {
      throw new BadInputException(
          "the detector takes at most " + MAX_FEATURES + " features, found " + transform.outputs());
    }
    List<double[][]> x =
        bags.stream().map(bag -> Concepts.instances(transform, bag.features().rows())).toList();
    Subjects subjects = Subjects.of(bags);
    List<Concept> concepts = new ArrayList<>();
    for (int c = ConceptNetwork.firstFinding(classes); c < classes.names().size(); c++) {
      int finding = c;
      boolean[] positive = new boolean[bags.size()];
      IntStream.range(0, positive.length)
          .forEach(b -> positive[b] = classes.indicators(bags.get(b))[finding] > 0);
      Labelled labelled = new Labelled(x, positive, folds(subjects, positive));
      UnitLengthBags split = labelled.without(NO_FOLD);
      if (split.positive().isEmpty() || split.negative().isEmpty()) {
        throw new BadInputException(
            "class "
                + classes.names().get(c)
                + ": expected training bags with it and without it, found "
                + split.positive().size()
                + " and "
                + split.negative().size());
      }
      concepts.add(concept(labelled, learner));
    }
    double[] parameters = new Concepts(transform, concepts).pack();
    ConceptLayer layer = new ConceptLayer(transform.inputs(), concepts.size(), parameters.length);
    return new ConceptNetwork(Baselines.graph(Baselines.builder(layer), parameters), classes);
  }

  /** Deals the subjects out in turn: those whose first bag is positive, and likewise the others. */
  static int[] folds(Subjects subjects, boolean[] positive) {
    int[] ofSubject = new int[subjects.count()];
    Arrays.fill(ofSubject, NO_FOLD);
    int[] dealt = new int[2];
    int[] folds = new int[positive.length];
    for (int b = 0; b < folds.length; b++) {
      int subject = subjects.ofBag()[b];
      if (ofSubject[subject] == NO_FOLD) {
        ofSubject[subject] = dealt[positive[b] ? 1 : 0]++ % FOLDS;
      }
      folds[b] = ofSubject[subject];
    }
    return folds;
  }

  /**
   * A dictionary fits its own bags far better than new ones, so the line to log odds is drawn
   * through scores of subjects that a dictionary has not seen, where there are enough to leave some
   * out.
   */
  private static Concept concept(Labelled bags, DictionaryLearner learner) {
    HybridDetector detector = learner.learn(bags.without(NO_FOLD));
    List<UnitLengthBags> rests = IntStream.range(0, FOLDS).mapToObj(bags::without).toList();
    boolean enough =
        rests.stream().noneMatch(rest -> rest.positive().size() < 2 || rest.negative().size() < 2);
    double[] scores = new double[bags.x().size()];
    for (int fold = 0; fold < FOLDS; fold++) {
      HybridDetector blind = enough ? learner.learn(rests.get(fold)) : detector;
      for (int b = 0; b < scores.length; b++) {
        if (bags.folds()[b] == fold) {
          scores[b] =
              Math.log(Arrays.stream(blind.confidences(bags.x().get(b))).max().orElseThrow());
        }
      }
    }
    return line(detector, bags.select(scores, true), bags.select(scores, false));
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
