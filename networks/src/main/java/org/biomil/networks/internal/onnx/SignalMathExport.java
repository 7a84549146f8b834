package org.biomil.networks.internal.onnx;

import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import org.biomil.data.internal.dsp.SignalMath;

/** {@link SignalMath} in ONNX, along the first axis. Samples are floats, as they are there. */
public final class SignalMathExport {
  private SignalMathExport() {}

  /** {@link SignalMath#mean}. */
  public static Wire mean(Wire x, double width) {
    int half = (int) (width / 2);
    int count = 2 * half + 1;
    Wire sums = x.at(x.size(0).plus(count).range().minus(half + 1)).doubles().cumSum();
    return sums.from(count).minus(sums.slice(0, 0, -count)).times(1.0 / count).floats();
  }

  /** {@link SignalMath#smooth}. */
  public static Wire smooth(Wire x, double width) {
    return mean(mean(x, width), width);
  }

  /** {@link SignalMath#rms}. Vectorised square roots of floats are not rounded exactly. */
  public static Wire rms(Wire x, double width) {
    return mean(x.squared(), width).doubles().atLeast(0).sqrt().floats();
  }

  /** {@link SignalMath#peaks}. */
  public static Wire peaks(Wire x, int radius) {
    Wire t = x.indices();
    Map<String, ?> window =
        Map.of("kernel_shape", List.of(2 * radius + 1), "pads", List.of(radius, radius));
    Wire highest = x.reshape(1, 1, -1).apply("MaxPool", window).reshape(-1);
    Wire rising = x.above(0).and(x.above(x.at(t.minus(1))));
    Wire tops = t.select(0, rising.and(x.notBelow(highest)).and(t.below(x.size(0).minus(1))));
    return thinned(tops, (last, next) -> next.minus(last).above(radius));
  }

  /** The first of {@code values}, and each later one for which {@code keeps(last kept, it)}. */
  public static Wire thinned(Wire values, BinaryOperator<Wire> keeps) {
    return values
        .graph()
        .loop(
            values.size(0).minus(1).atLeast(0),
            List.of(values.slice(0, 0, 1)),
            (index, state) -> {
              Wire kept = state.get(0);
              Wire next = values.gather(0, index.plus(1));
              return List.of(kept.concat(0, next.select(0, keeps.apply(kept.from(-1), next))));
            })
        .get(0);
  }

  /** {@link SignalMath#quantile} of doubles, for each of the ranges that two vectors give. */
  public static Wire quantiles(Wire x, Wire from, Wire to, double share) {
    // A further, empty range is sorted too, since TopK of no rows crashes ONNX Runtime.
    Wire start = from.atLeast(0).append(0);
    Wire counts = to.atMost(x.size(0)).append(0).minus(start).atLeast(0);
    Wire steps = counts.max(0).atLeast(1).range();
    Wire rows =
        x.append(0)
            .at(start.column().plus(steps))
            .where(steps.below(counts.column()), Double.POSITIVE_INFINITY);
    Wire ranks = counts.minus(1).atLeast(0).doubles().times(share).longs();
    return rows.sorted(1)
        .pick(1, ranks.column())
        .squeeze(1)
        .where(counts.above(0), 0)
        .slice(0, 0, -1);
  }

  /** {@link SignalMath#quantile} of a whole vector of doubles. */
  public static Wire quantile(Wire x, double share) {
    return quantiles(x, x.graph().longs(0), x.size(0), share);
  }

  /** The quantile along an axis of {@code count} values, which remains with size 1. */
  public static Wire quantile(Wire x, int axis, int count, double share) {
    int rank = (int) (share * (count - 1));
    return x.sorted(axis).slice(axis, rank, rank + 1);
  }

  /** For each row of {@code places}, the one at which {@code scores} has its first maximum. */
  public static Wire best(Wire places, Wire scores) {
    return places.pick(1, scores.argMax(1)).squeeze(1);
  }

  /** The whole numbers from {@code -reach} to {@code reach}. */
  public static Wire around(OnnxGraph graph, int reach) {
    return graph.longs(2L * reach + 1).range().minus(reach);
  }
}
