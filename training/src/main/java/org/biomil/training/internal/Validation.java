package org.biomil.training.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.splits.Split;
import org.biomil.data.internal.splits.Splitter;
import org.biomil.data.internal.splits.Subjects;
import org.biomil.inference.internal.Decision;
import org.biomil.inference.internal.ScoredBag;
import org.biomil.networks.internal.Network;
import org.biomil.networks.internal.Protocol;
import org.biomil.networks.internal.Scores;
import org.biomil.networks.internal.Target;
import org.biomil.training.internal.metrics.Outcome;

/** Holds subjects out of training, and lets them decide the calibration and the threshold. */
final class Validation {
  private static final int ATTEMPTS = 20;

  private Validation() {}

  /** One split per ensemble member. Where subjects are too few to spare, nothing is held out. */
  static List<Split> splits(List<Bag> bags, Target target, Protocol protocol, long seed) {
    if (protocol.validation() > 0) {
      Splitter splitter = new Splitter(bags);
      for (int attempt = 0; attempt < ATTEMPTS && splitter.subjects() > 1; attempt++) {
        List<Split> splits = draw(splitter, protocol, seed + 1_000_003L * attempt);
        if (splits.stream().allMatch(split -> trainsEveryClass(split, bags, target))) {
          return splits;
        }
      }
      List<Split> sparing =
          splitter.subjects() > 1
              ? sparingRareClasses(draw(splitter, protocol, seed), bags, target)
              : List.of();
      if (!sparing.isEmpty()) {
        return sparing;
      }
      Warnings.warn(
          "too few subjects ("
              + splitter.subjects()
              + ") to hold any out for validation, so there"
              + " is no early stopping, calibration or choice of threshold");
    }
    Split all = new Split(IntStream.range(0, bags.size()).toArray(), new int[0]);
    return Collections.nCopies(protocol.ensemble(), all);
  }

  private static List<Split> draw(Splitter splitter, Protocol protocol, long seed) {
    if (protocol.ensemble() == 1) {
      return List.of(splitter.holdOut(protocol.validation(), seed));
    }
    long wanted = Math.max(protocol.ensemble(), Math.round(1 / protocol.validation()));
    List<Split> folds = splitter.folds((int) Math.min(wanted, splitter.subjects()), seed);
    return IntStream.range(0, protocol.ensemble())
        .mapToObj(m -> folds.get(m % folds.size()))
        .toList();
  }

  /**
   * The splits that train every class, repeated in place of those that hold out a class's only
   * subject; none if their held-out bags all have one label.
   */
  private static List<Split> sparingRareClasses(List<Split> splits, List<Bag> bags, Target target) {
    List<Split> whole =
        splits.stream().filter(split -> trainsEveryClass(split, bags, target)).toList();
    long labels =
        whole.stream()
            .flatMapToInt(split -> Arrays.stream(split.heldOut()))
            .mapToObj(i -> bags.get(i).label())
            .distinct()
            .count();
    return labels < 2
        ? List.of()
        : IntStream.range(0, splits.size()).mapToObj(m -> whole.get(m % whole.size())).toList();
  }

  /** Of grades, two are enough: the others can be interpolated. */
  static boolean trainsEveryClass(Split split, List<Bag> bags, Target target) {
    if (target instanceof Target.Grades grades) {
      double first = grades.valueOf(bags.get(split.training()[0]));
      return Arrays.stream(split.training()).anyMatch(i -> grades.valueOf(bags.get(i)) != first);
    }
    if (!(target instanceof Target.Classes classes)) {
      return true;
    }
    List<double[]> labels =
        Arrays.stream(split.training()).mapToObj(i -> classes.indicators(bags.get(i))).toList();
    return IntStream.range(0, classes.names().size())
        .allMatch(c -> labels.stream().anyMatch(label -> label[c] == 1));
  }

  /**
   * A held-out bag, as the data has it, and the uncalibrated answer of a member that never saw it.
   */
  record Answer(Bag bag, Scores scores) {}

  /**
   * Scores each member on its own held-out subjects; {@code bags} are the run's before selection.
   */
  static List<Answer> answers(Network network, Run run, Scorer scorer, List<Bag> bags) {
    List<Answer> answers = new ArrayList<>();
    for (int member = 0; member < run.splits().size(); member++) {
      int[] heldOut = run.splits().get(member).heldOut();
      List<Scores> scored =
          heldOut.length == 0 ? List.of() : scorer.score(run, network.member(member), heldOut);
      for (int i = 0; i < heldOut.length; i++) {
        Scores bag = scored.get(i);
        // A bag that could not be read at all says nothing about the network.
        if (bag.unusable().isEmpty()
            || bag.instances().scores().length > 0
            || !bag.events().isEmpty()) {
          answers.add(new Answer(bags.get(heldOut[i]), bag));
        }
      }
    }
    return answers;
  }

  /**
   * Fits the calibration and the threshold or weights to {@code answers}.
   *
   * @param earlier the calibration that holds if there are none
   */
  static Decision decide(
      List<Answer> answers,
      Target.Classes classes,
      boolean calibrate,
      Threshold threshold,
      Decision earlier) {
    List<Bag> bags = answers.stream().map(Answer::bag).toList();
    List<double[]> scores = answers.stream().map(answer -> answer.scores().bag()).toList();
    if (scores.stream().flatMapToDouble(Arrays::stream).anyMatch(Double::isNaN)) {
      throw new BadInputException("training diverged: the model's outputs are not numbers");
    }
    Calibration calibration =
        new Calibration(classes, scores, bags.stream().map(classes::indicators).toList());
    Decision calibrated =
        !calibrate ? Decision.PLAIN : answers.isEmpty() ? earlier : calibration.fit();
    return threshold.choose(calibrated, calibration, Subjects.of(bags).ofBag());
  }

  /** The {@code answers} as the finished model would give them. */
  static List<Outcome> outcomes(List<Answer> answers, Target target, Decision decision) {
    return answers.stream()
        .map(a -> new Outcome(a.bag(), new ScoredBag(a.bag().id(), target, decision, a.scores())))
        .toList();
  }
}
