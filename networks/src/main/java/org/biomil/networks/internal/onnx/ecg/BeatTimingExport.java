package org.biomil.networks.internal.onnx.ecg;

import java.util.List;
import java.util.stream.LongStream;
import org.biomil.networks.internal.onnx.SignalMathExport;
import org.biomil.networks.internal.onnx.Wire;

/** {@link org.biomil.data.internal.ecg.BeatTiming} in ONNX. */
final class BeatTimingExport {
  private static final int NEIGHBOURS = 8;
  private static final int PATTERN_LENGTH = 3;
  private static final double RESTING_SECONDS = 0.8;
  private static final double SHORTEST_SECONDS = 0.1;
  private static final double LIMIT = 3;

  private BeatTimingExport() {}

  /** Floats, {@code [numbers, beats]}, for one or more beats at these seconds. */
  static Wire of(Wire times, Wire duration) {
    Wire n = times.size(0);
    Wire i = times.indices();
    Wire first = i.equalTo(0);
    Wire last = i.equalTo(n.minus(1));
    Wire many = n.notBelow(3);
    Wire logs = logIntervals(times, i, i.plus(1));
    Wire from = i.minus(NEIGHBOURS).atLeast(0);
    Wire to = i.plus(NEIGHBOURS).atMost(n.minus(1));
    Wire mean =
        logIntervals(times, from, to).where(many, duration.over(n).atLeast(SHORTEST_SECONDS).log());
    Wire after = times.from(1).append(duration).minus(times);
    Wire gap = after.atLeast(times.where(first, 0)).atLeast(SHORTEST_SECONDS);
    Wire own = logs.at(i.minus(1));
    Wire early = own.minus(mean).atMost(0).where(first.not(), 0);
    Wire novelty =
        SignalMathExport.quantiles(novelties(logs, PATTERN_LENGTH), from.plus(1), to, 0.5);
    Wire change = SignalMathExport.quantiles(novelties(logs, 1), from.plus(1), to, 0.5);
    return rows(
        List.of(
            saturate(early),
            saturate(gap.log().minus(mean).atLeast(0)),
            saturate(own.minus(logs.at(i.minus(2))).atMost(0)),
            novelty.times(40).plus(0.4).log().times(1.5).where(many, 0),
            first.doubles(),
            last.doubles(),
            mean.minus(Math.log(RESTING_SECONDS)).times(2),
            mean.plus(early).minus(Math.log(RESTING_SECONDS)).times(2),
            change.times(20).plus(0.2).log().where(many, 0)));
  }

  private static Wire rows(List<Wire> numbers) {
    return Wire.concat(0, numbers.stream().map(row -> row.unsqueeze(0)).toList())
        .clip(-LIMIT, LIMIT)
        .floats();
  }

  private static Wire logIntervals(Wire times, Wire from, Wire to) {
    Wire seconds = times.at(to).minus(times.at(from));
    return seconds.over(to.minus(from).atLeast(1)).atLeast(SHORTEST_SECONDS).log();
  }

  private static Wire saturate(Wire logRatio) {
    return logRatio.times(3).apply("Tanh").times(1.3);
  }

  /** For each interval; those of the first, and of the one after the last beat, mean nothing. */
  private static Wire novelties(Wire logs, int few) {
    Wire lags = logs.graph().longs(LongStream.rangeClosed(1, few).toArray());
    Wire earlier = logs.at(logs.indices().column().minus(lags));
    return logs.column().minus(earlier).abs().min(1).squeeze(1);
  }
}
