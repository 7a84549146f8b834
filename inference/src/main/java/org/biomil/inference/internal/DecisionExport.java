package org.biomil.inference.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.internal.labels.Labels;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.onnx.Exportable;
import org.biomil.networks.internal.onnx.OnnxGraph;
import org.biomil.networks.internal.onnx.Wire;

/** {@link Decision} in ONNX, and the labels and events that {@link ScoredBag} reads with it. */
record DecisionExport(Decision decision, Target target) {
  /** {@link Decision#calibrate(Target.Classes, double[])} along {@code axis}; grades stay. */
  Wire calibrate(Wire p, int axis) {
    if (!(target instanceof Target.Classes classes)
        || (decision.slope() == 1 && decision.offset() == 0)) {
      return p;
    } else if (classes.multiLabel()) {
      return againstTheRest(p);
    } else if (Decision.isBinary(classes)) {
      Wire logit = logit(p.slice(axis, 1, 2), p.slice(axis, 0, 1)).plus(decision.offset());
      return logit.apply("Neg").concat(axis, logit).sigmoid();
    }
    Wire powers = logit(p, p.max(axis)).apply("Exp");
    return powers.over(powers.sum(axis));
  }

  /** The names that make up the label of a calibrated {@code row}; none unless {@code answered}. */
  Wire labels(Wire row, Wire answered) {
    OnnxGraph graph = row.graph();
    List<String> names = new ArrayList<>();
    Wire chosen;
    if (target instanceof Target.Classes classes) {
      names.addAll(classes.names());
      names.add(Labels.NONE);
      chosen = classes(row, classes);
    } else {
      Target.Grades grades = (Target.Grades) target;
      names.addAll(grades.names());
      Wire values = graph.doubles(numbers(grades.values()));
      Wire borders = values.from(1).plus(values.slice(0, 0, -1)).over(2);
      chosen = row.slice(0, 0, 1).above(borders).longs().sum(0);
    }
    return graph.strings(names).gather(0, chosen.select(0, answered.expand(chosen.size(0))));
  }

  /**
   * The candidates that pass their threshold, in time order: time, class, probability, instance.
   *
   * @param states for each column, whether it is a state, which has no events
   */
  Wire events(Exportable.Timeline timeline, Wire states) {
    if (!(target instanceof Target.Classes classes)) {
      return states.graph().zeros(0, 4);
    }
    Wire scores = againstTheRest(timeline.outputs().instances().squeeze(0));
    Wire passes =
        timeline
            .events()
            .isMissing()
            .or(states)
            .not()
            .and(scores.notBelow(thresholds(scores.graph(), classes)));
    Wire count = scores.size(0).atLeast(1);
    Wire all = byClass(passes).indices();
    Wire found = all.select(0, byClass(passes));
    Wire times = byClass(timeline.events()).gather(0, found);
    return times
        .column()
        .concat(
            1,
            found.over(count).doubles().column(),
            byClass(scores).gather(0, found).column(),
            found.apply("Mod", count).doubles().column())
        .gather(0, times.order());
  }

  /** Of two events at one time, that of the earlier class comes first. */
  private static Wire byClass(Wire rows) {
    return rows.transpose(1, 0).reshape(-1);
  }

  /** The indices of the predicted classes; one past the last stands for none of several labels. */
  private Wire classes(Wire p, Target.Classes classes) {
    OnnxGraph graph = p.graph();
    if (classes.multiLabel()) {
      Wire findings = p.indices().select(0, p.notBelow(thresholds(graph, classes)));
      return findings.concat(0, p.size(0).select(0, findings.size(0).equalTo(0)));
    } else if (Decision.isBinary(classes)) {
      return p.from(1).notBelow(decision.threshold()).longs();
    }
    return (decision.weights().isEmpty() ? p : p.times(graph.doubles(numbers(decision.weights()))))
        .argMax(0);
  }

  private Wire thresholds(OnnxGraph graph, Target.Classes classes) {
    return graph.doubles(
        IntStream.range(0, classes.names().size()).mapToDouble(decision::threshold).toArray());
  }

  private Wire againstTheRest(Wire p) {
    return logit(p, p.like(1).minus(p)).plus(decision.offset()).sigmoid();
  }

  private Wire logit(Wire yes, Wire no) {
    return yes.atLeast(Decision.TINY).over(no.atLeast(Decision.TINY)).log().times(decision.slope());
  }

  private static double[] numbers(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }
}
