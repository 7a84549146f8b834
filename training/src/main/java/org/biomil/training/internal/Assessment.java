package org.biomil.training.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.biomil.data.Bag;
import org.biomil.data.internal.splits.Subjects;
import org.biomil.inference.internal.Decision;
import org.biomil.inference.internal.Provenance;
import org.biomil.inference.internal.Provenance.HeldOut;
import org.biomil.networks.internal.Target;
import org.biomil.training.internal.metrics.BeatAgreement;
import org.biomil.training.internal.metrics.BeatMetrics;
import org.biomil.training.internal.metrics.ConfusionCounts;
import org.biomil.training.internal.metrics.Matching;
import org.biomil.training.internal.metrics.Metrics;
import org.biomil.training.internal.metrics.OneVersusRest;
import org.biomil.training.internal.metrics.Outcome;

/** Sets a model's held-out figures beside those of guessing, and says where it has not learned. */
final class Assessment {
  private static final int FEWEST_SUBJECTS = 4;

  /** The share of a class's bags from which its two largest subjects are said to be all of it. */
  private static final double NEARLY_ALL = 0.9;

  /** Standard errors by which a model must beat guessing. */
  private static final double SURE = 2;

  private static final double LEAST_ROC_AREA = 0.55;

  /** The sensitivity or specificity under which a decision is degenerate. */
  private static final double HARDLY_ANY = 0.1;

  /** By how much beat F1 must exceed guessing, which the fitted sensor delay flatters. */
  private static final double BEAT_MARGIN = 0.15;

  /** From these a model looks better than guessing, and only the evidence is lacking. */
  private static final double CLEAR_ROC_AREA = 0.7;

  private static final double CLEAR_GAIN = 0.25;
  private static final String FEW = ", but too little was held out to rule out luck";

  private final List<Bag> bags;
  private final List<Outcome> outcomes;
  private final int[] subjects;
  private final Map<String, Double> metrics;
  private final Map<String, Double> guessing = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();

  private Assessment(Target target, List<Bag> bags, List<Outcome> outcomes) {
    this.bags = bags;
    this.outcomes = outcomes;
    subjects = Subjects.of(outcomes.stream().map(Outcome::bag).toList()).ofBag();
    metrics = outcomes.isEmpty() ? Map.of() : Metrics.of(target, outcomes);
  }

  /**
   * The assessment of a model of {@code bags}.
   *
   * @param heldOut for those of the bags that were held out; may be empty
   * @param ancestors the models that it was fine-tuned from, whose subjects count in no figure
   */
  static HeldOut of(
      Target target, List<Bag> bags, List<Outcome> heldOut, List<Provenance.Ancestor> ancestors) {
    Set<Bag> known = Overlap.pretrainedOn(ancestors, bags);
    List<Outcome> outcomes =
        heldOut.stream().filter(outcome -> !known.contains(outcome.bag())).toList();
    Assessment assessment = new Assessment(target, bags, outcomes);
    if (outcomes.size() < heldOut.size()) {
      assessment.warn(
          "%d of the %d held-out bags are of subjects that the first model was trained on; they count in no held-out figure, and may make the calibration too confident",
          heldOut.size() - outcomes.size(), heldOut.size());
    }
    if (target instanceof Target.Classes classes) {
      assessment.countSubjects(classes);
      if (!outcomes.isEmpty()) {
        assessment.judge(classes);
      }
    } else if (target instanceof Target.Grades grades) {
      assessment.countSubjects("the model", Subjects.of(bags).ofBag());
      if (!outcomes.isEmpty()) {
        assessment.judge(grades);
      }
    } else if (!outcomes.isEmpty()) {
      assessment.judgeBeats();
    }
    return assessment.result();
  }

  private HeldOut result() {
    List<HeldOut.Margin> figures = new ArrayList<>();
    guessing.forEach(
        (name, guessed) -> {
          Double figure = metrics.get(name);
          if (figure != null && Double.isFinite(guessed)) {
            figures.add(new HeldOut.Margin(name, figure, guessed));
          }
        });
    return new HeldOut(
        (int) outcomes.stream().map(Outcome::bag).distinct().count(),
        (int) Arrays.stream(subjects).distinct().count(),
        List.copyOf(figures),
        List.copyOf(warnings));
  }

  private void countSubjects(Target.Classes classes) {
    int[] ofBag = Subjects.of(bags).ofBag();
    List<double[]> labels = bags.stream().map(classes::indicators).toList();
    for (int c = 0; c < classes.names().size(); c++) {
      int own = c;
      countSubjects(
          "class '" + classes.names().get(c) + "'",
          IntStream.range(0, ofBag.length)
              .filter(i -> labels.get(i)[own] == 1)
              .map(i -> ofBag[i])
              .toArray());
    }
  }

  private void countSubjects(String what, int[] ofBag) {
    List<Long> sizes = descendingCounts(Arrays.stream(ofBag).boxed().toList());
    String rest = "; it may have learned to recognise them, and fail on other people";
    if (sizes.size() < FEWEST_SUBJECTS) {
      warn("%s rests on too few subjects (%d)%s", what, sizes.size(), rest);
    } else if (sizes.get(0) + sizes.get(1) >= NEARLY_ALL * ofBag.length) {
      warn(
          "%s rests on too few subjects (2 have %d of its %d bags)%s",
          what, sizes.get(0) + sizes.get(1), ofBag.length, rest);
    }
  }

  /** Each figure of guessing is that of the best answer that ignores the signal. */
  private void judge(Target.Classes classes) {
    List<OneVersusRest> all = OneVersusRest.all(classes, outcomes);
    List<OneVersusRest> findings = Decision.isBinary(classes) ? all.subList(1, 2) : all;
    double[] shares =
        findings.stream()
            .mapToDouble(one -> evidence(one).positives() / (double) outcomes.size())
            .filter(share -> share > 0)
            .toArray();
    boolean yesOrNo = classes.multiLabel() || Decision.isBinary(classes);
    guessing.put("auc", 0.5);
    guessing.put(
        "f1", Arrays.stream(shares).map(p -> yesOrNo ? 2 * p / (1 + p) : p).sum() / shares.length);
    guessing.put(
        "accuracy", commonestShare(outcome -> Arrays.toString(classes.indicators(outcome.bag()))));
    if (!classes.multiLabel()) {
      guessing.put(
          "balanced_accuracy",
          1.0 / all.stream().filter(one -> evidence(one).positives() > 0).count());
    }
    findings.forEach(this::judge);
  }

  private void judge(OneVersusRest one) {
    ClassEvidence evidence = evidence(one);
    if (!evidence.hasBothAnswers()) {
      warn(
          "%s held-out bag has class '%s', so nothing shows whether it was learned",
          evidence.positives() == 0 ? "no" : "every", one.name());
      return;
    }
    double area = evidence.rocArea();
    if (area < LEAST_ROC_AREA || evidence.aboveChance() < SURE) {
      warn(
          "%s for class '%s': its ROC area is %.2f, where guessing gives 0.50%s",
          chance(area < CLEAR_ROC_AREA), one.name(), area, area < CLEAR_ROC_AREA ? "" : FEW);
    }
    ConfusionCounts counts = one.counts();
    if (counts.specificity() < HARDLY_ANY) {
      warn(
          "the threshold is degenerate: %.0f%% of the held-out bags without class '%s' are given it",
          100 * (1 - counts.specificity()), one.name());
    } else if (counts.sensitivity() < HARDLY_ANY) {
      warn(
          "the threshold is degenerate: it finds %.0f of the %d held-out bags of class '%s'",
          counts.hits(), evidence.positives(), one.name());
    }
  }

  /** Guessing gives every bag the median of all labels. */
  private void judge(Target.Grades grades) {
    double median = new Median().evaluate(bags.stream().mapToDouble(grades::valueOf).toArray());
    int count = outcomes.size();
    double[] gains = new double[count];
    double guessError = 0;
    for (int i = 0; i < count; i++) {
      double truth = grades.valueOf(outcomes.get(i).bag());
      guessError += Math.abs(median - truth) / count;
      gains[i] = Math.abs(median - truth) - Math.abs(outcomes.get(i).prediction().value() - truth);
    }
    guessing.put("mae", guessError);
    guessing.put("accuracy", commonestShare(o -> grades.nearest(grades.valueOf(o.bag()))));
    double gain = Arrays.stream(gains).sum() / count;
    double[] influence = Arrays.stream(gains).map(own -> (own - gain) / count).toArray();
    double variance =
        Math.max(
            ClassEvidence.varianceBySubject(influence, subjects),
            Arrays.stream(influence).map(own -> own * own).sum());
    boolean close = !(gain > CLEAR_GAIN * guessError);
    if (!(gain > SURE * Math.sqrt(variance))) {
      warn(
          "%s: the mean absolute error is %.3g, where guessing the median gives %.3g%s",
          chance(close), guessError - gain, guessError, close ? "" : FEW);
    }
  }

  /** Guessing places beats evenly at the median heart rate, in any phase. */
  private void judgeBeats() {
    double[] rates =
        BeatMetrics.agreements(outcomes).stream()
            .flatMap(agreement -> agreement.minutes().stream())
            .mapToDouble(BeatAgreement.Rates::reference)
            .toArray();
    double perSecond =
        outcomes.stream().mapToDouble(o -> o.bag().beats().map(List::size).orElse(0)).sum()
            / outcomes.stream().mapToDouble(o -> o.bag().segment().duration()).sum();
    double guessed = Math.min(1, 2 * Matching.TOLERANCE * perSecond);
    double median = new Median().evaluate(rates);
    guessing.put("f1", guessed);
    guessing.put("mae", Arrays.stream(rates).map(r -> Math.abs(r - median)).sum() / rates.length);
    double f1 = metrics.getOrDefault("f1", 0.0);
    if (f1 < guessed + BEAT_MARGIN * (1 - guessed)) {
      warn("%s: beat F1 is %.2f, where evenly spaced guesses give %.2f", chance(true), f1, guessed);
    }
  }

  private static String chance(boolean close) {
    return "validation " + (close ? "is" : "may be") + " no better than chance";
  }

  private ClassEvidence evidence(OneVersusRest one) {
    return new ClassEvidence(one.probabilities(), one.truth(), subjects);
  }

  private double commonestShare(Function<Outcome, Object> label) {
    return descendingCounts(outcomes.stream().map(label).toList()).get(0)
        / (double) outcomes.size();
  }

  private static List<Long> descendingCounts(List<?> items) {
    return items.stream()
        .collect(Collectors.groupingBy(item -> item, Collectors.counting()))
        .values()
        .stream()
        .sorted(Collections.reverseOrder())
        .toList();
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void warn(String format, Object... values) {
    warnings.add(String.format(Locale.ROOT, format, values));
  }
}
