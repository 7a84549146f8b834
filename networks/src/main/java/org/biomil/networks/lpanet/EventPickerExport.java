package org.biomil.networks.lpanet;

import java.util.List;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.onnx.OnnxGraph;
import org.biomil.networks.internal.onnx.Wire;
import org.biomil.networks.internal.onnx.quality.SpansExport;

/** {@link EventPicker} in ONNX. Instances that take no time are the last ones, in the padding. */
final class EventPickerExport {
  private EventPickerExport() {}

  /**
   * For each instance and class, the time of its candidate event, or NaN.
   *
   * @param rows the probabilities, {@code [instances, classes]}
   * @param echo the seconds within which instances are neighbours
   */
  static Wire of(Wire rows, Wire spans, Wire times, Target.Classes classes, double echo) {
    OnnxGraph graph = rows.graph();
    Wire real = SpansExport.durations(spans).above(0);
    Wire own = rows.unsqueeze(1);
    Wire zeros = graph.zeros(rows.size(0), 1, rows.size(1));
    // Each round looks one instance further to both sides, which lie along axis 1.
    List<Wire> last =
        graph.loop(
            rows.size(0),
            state -> state.get(0).doubles().reshape(-1).append(0).max(0).above(0),
            List.of(real.column().concat(1, real.column()), zeros, own, zeros),
            (round, state) -> {
              Wire sides = graph.longs(-1, 1);
              Wire j = times.indices().column().plus(sides.times(round.plus(1)));
              Wire apart = times.at(j).minus(times.column());
              Wire exists = j.notBelow(0).and(j.below(rows.size(0))).and(real.at(j));
              Wire near = state.get(0).and(exists).and(apart.abs().notAbove(echo));
              Wire other = rows.at(j).where(near.unsqueeze(2), -1);
              Wire wins = other.above(own).or(other.equalTo(own).and(sides.below(0).column()));
              Wire weights = other.where(other.notBelow(own.over(2)), 0);
              return List.of(
                  near,
                  state.get(1).plus(wins.doubles().sum(1)),
                  state.get(2).plus(weights.sum(1)),
                  state.get(3).plus(weights.times(apart.unsqueeze(2)).sum(1)));
            });
    Wire unbeaten = last.get(1).squeeze(1).equalTo(0).and(real.column());
    Wire shift = last.get(3).over(last.get(2)).where(last.get(2).above(0), 0).squeeze(1);
    return shift
        .plus(times.column())
        .where(classes.multiLabel() ? unbeaten : unbeaten.and(leads(rows)), Double.NaN);
  }

  /** Whether each class is the first of the likeliest other than the normal one. */
  private static Wire leads(Wire rows) {
    return rows.slice(1, 1, rows.size(1)).argMax(1).plus(1).equalTo(rows.size(1).range());
  }
}
