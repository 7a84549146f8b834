package org.biomil.networks.fumi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.internal.dsp.MeanAndDeviation;
import org.biomil.data.internal.splits.Subjects;
import org.biomil.networks.fumi.ConceptLayer.Concept;
import org.biomil.networks.fumi.ConceptLayer.Concepts;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.baseline.BaselineLayer;
import org.biomil.networks.internal.baseline.Baselines;
import org.biomil.networks.internal.statistics.FeatureTransform;
import org.biomil.networks.internal.statistics.PlattScaling;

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
    for (int c = classes.multiLabel() ? 0 : 1; c < classes.names().size(); c++) {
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
    BaselineLayer layer =
        new ConceptLayer().sized(transform.inputs(), concepts.size(), parameters.length);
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
    return line(detector, scores, bags.positive());
  }

  /** Platt scaling of the standardised scores, with his softened labels. */
  private static Concept line(HybridDetector detector, double[] scores, boolean[] positive) {
    MeanAndDeviation scale = MeanAndDeviation.of(scores);
    double spread = scale.deviation() + 1e-9;
    long positives = IntStream.range(0, scores.length).filter(b -> positive[b]).count();
    List<PlattScaling.Case> cases = new ArrayList<>();
    for (int b = 0; b < scores.length; b++) {
      double label =
          positive[b] ? 1 - 1.0 / (positives + 2) : 1.0 / (scores.length - positives + 2);
      cases.add(PlattScaling.Case.binary((scores[b] - scale.mean()) / spread, label));
    }
    PlattScaling fit = PlattScaling.fit(cases, true, 0);
    double slope = Math.max(1e-3, fit.slope()) / spread;
    return new Concept(detector, slope, fit.offsets()[1] - slope * scale.mean());
  }
}
