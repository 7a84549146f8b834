package org.biomil.networks.bioenet;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.biomil.networks.internal.onnx.Exportable;
import org.biomil.networks.internal.onnx.LayerExport;
import org.biomil.networks.internal.onnx.OnnxGraph;
import org.biomil.networks.internal.onnx.SignalInput;
import org.biomil.networks.internal.onnx.Wire;
import org.deeplearning4j.nn.graph.ComputationGraph;

/**
 * {@link BioeNet}'s prediction in ONNX, from the raw signal to the intervals.
 *
 * @param least the fewest samples that give the trunk an output
 */
record BioeNetExport(
    ComputationGraph graph,
    GradeScale scale,
    Windowing windowing,
    GradeCalibration calibration,
    int least)
    implements Exportable.OfSignals {

  @Override
  public Outputs export(OnnxGraph onnx) {
    return outputs(SignalInput.of(onnx, windowing.scales().size()));
  }

  @Override
  public Timeline export(SignalInput input) {
    Outputs outputs = outputs(input);
    Wire times = outputs.spans().orElseThrow().mean(1);
    Wire noEvents = times.like(Double.NaN).expand(times.size(0), outputs.bag().size(1));
    return new Timeline(outputs, times.squeeze(1), noEvents, times.graph().zeros(0, 2));
  }

  private Outputs outputs(SignalInput input) {
    int channels = windowing.scales().size();
    Wire signal = input.prepared(windowing.preprocessing());
    Wire width = signal.size(2).atMost(windowing.samples());
    Wire room = signal.size(2).minus(width);
    Wire hops = room.times(2).plus(windowing.samples() - 1).over(windowing.samples()).atMost(room);
    Wire starts = hops.plus(1).range().times(room).over(hops.atLeast(1)).reshape(-1, 1);
    Wire windows =
        signal
            .gather(2, starts.plus(width.range()))
            .transpose(0, 2, 1, 3)
            .reshape(-1, channels, width);
    Wire scaled =
        Wire.concat(
            1,
            Stream.concat(
                    IntStream.range(0, channels).mapToObj(c -> scaled(windows, c)),
                    windowing.sizes().stream().map(size -> row(windows, size)))
                .toList());
    Wire outputs =
        LayerExport.of(graph, scaled.padEnd(2, width.atLeast(least).minus(width))).output();
    Wire positions =
        clamp(matched(outputs.doubles().reshape(-1, 1))).reshape(signal.size(0), -1, 1);
    Wire spans =
        starts.concat(1, starts.plus(width)).doubles().over(windowing.preprocessing().rate());
    return new Outputs(
        around(positions.mean(1), calibration.intervals().bagMiss()).reshape(0, -1),
        around(positions, calibration.intervals().windowMiss()),
        Optional.empty(),
        Optional.of(spans.atMost(input.duration())));
  }

  private Wire scaled(Wire windows, int channel) {
    ChannelScale by = windowing.scales().get(channel);
    Wire x = SignalInput.normalise(windows.slice(1, channel, channel + 1), by.normalization());
    return x.doubles()
        .minus(by.offset())
        .over(by.spread())
        .floats()
        .atLeast(-ChannelScale.LIMIT)
        .atMost(ChannelScale.LIMIT);
  }

  /** {@link SizeInput#row}. */
  private static Wire row(Wire windows, SizeInput size) {
    Wire x = windows.slice(1, size.channel(), size.channel() + 1).doubles();
    Wire level = x.mean(2);
    Wire distance =
        size.measure() == SizeInput.Measure.LEVEL
            ? level.minus(size.typical())
            : x.minus(level)
                .apply("Abs")
                .mean(2)
                .over(size.typical())
                .plus(SizeInput.FLOOR)
                .apply("Log");
    return distance
        .over(size.spread())
        .floats()
        .atLeast(-SizeInput.LIMIT)
        .atMost(SizeInput.LIMIT)
        .expand(1, 1, windows.size(2));
  }

  /**
   * {@link GradeCalibration#row}. Casts round toward zero, so each starts from its end of the
   * scale.
   */
  private Wire around(Wire position, double miss) {
    Wire lower = clamp(position.minus(miss));
    Wire upper = clamp(position.plus(miss));
    if (calibration.intervals().coarse()) {
      double top = scale.highest() + 0.5;
      double bottom = scale.lowest() - 0.5;
      lower = lower.like(top - 1).minus(lower.like(top).minus(lower).longs());
      upper = upper.like(bottom + 1).plus(upper.minus(bottom).longs());
    }
    Shrinkage shrinkage = calibration.shrinkage();
    Wire estimate =
        position.minus(shrinkage.centre()).times(shrinkage.factor()).plus(shrinkage.centre());
    return value(estimate.concat(2, lower.atMost(estimate), upper.atLeast(estimate)));
  }

  /** {@link QuantileMap#apply}, on {@code [windows, 1]}. */
  private Wire matched(Wire outputs) {
    QuantileMap map = calibration.quantiles();
    double[] knots = map.outputs().stream().mapToDouble(Double::doubleValue).toArray();
    int pieces = knots.length - 1;
    Wire from = outputs.constant(Arrays.copyOf(knots, pieces), pieces);
    Wire to = outputs.constant(Arrays.copyOfRange(knots, 1, knots.length), pieces);
    Wire slopes =
        outputs.constant(IntStream.range(0, pieces).mapToDouble(map::slope).toArray(), pieces);
    return outputs
        .atLeast(from)
        .atMost(to)
        .minus(from)
        .times(slopes)
        .sum(1)
        .plus(map.positions().get(0));
  }

  /** {@link GradeScale#value}. */
  private Wire value(Wire position) {
    double[] grades =
        IntStream.rangeClosed(scale.lowest(), scale.highest()).mapToDouble(scale::value).toArray();
    Wire values = position.constant(grades, grades.length);
    Wire index = clamp(position).minus(scale.lowest());
    Wire k = index.longs().atLeast(0).atMost(grades.length - 2);
    Wire below = values.gather(0, k);
    return below.plus(index.minus(k).times(values.gather(0, k.plus(1)).minus(below)));
  }

  private Wire clamp(Wire position) {
    return position.atLeast(scale.lowest() - 0.5).atMost(scale.highest() + 0.5);
  }
}
