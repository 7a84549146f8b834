package org.biomil.networks.bioenet;

import java.util.Optional;
import java.util.stream.IntStream;
import org.biomil.networks.onnx.Exportable;
import org.biomil.networks.onnx.Layers;
import org.biomil.networks.onnx.OnnxGraph;
import org.biomil.networks.onnx.SignalInput;
import org.biomil.networks.onnx.Wire;
import org.deeplearning4j.nn.graph.ComputationGraph;

/**
 * {@link BioeNet}'s prediction in ONNX, from the raw signal to the intervals.
 *
 * @param least the fewest samples that give the trunk an output
 */
record BioeNetExport(
    ComputationGraph graph, GradeScale scale, Windowing windowing, Intervals intervals, int least)
    implements Exportable {

  @Override
  public Outputs export(OnnxGraph onnx) {
    int channels = windowing.scales().size();
    SignalInput input = SignalInput.of(onnx, channels, windowing.preprocessing());
    Wire signal = input.prepared();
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
        Wire.concat(1, IntStream.range(0, channels).mapToObj(c -> scaled(windows, c)).toList());
    Wire outputs = Layers.of(graph, scaled.padEnd(2, width.atLeast(least).minus(width))).output();
    Wire positions = clamp(outputs.doubles()).reshape(signal.size(0), -1, 1);
    Wire spans =
        starts.concat(1, starts.plus(width)).doubles().over(windowing.preprocessing().rate());
    return new Outputs(
        around(positions.mean(1), intervals.bagMiss()).reshape(0, -1),
        around(positions, intervals.windowMiss()),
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

  /**
   * {@link Intervals#around}. Casts round toward zero, so each starts from its end of the scale.
   */
  private Wire around(Wire position, double miss) {
    Wire lower = clamp(position.minus(miss));
    Wire upper = clamp(position.plus(miss));
    if (intervals.coarse()) {
      double top = scale.highest() + 0.5;
      double bottom = scale.lowest() - 0.5;
      lower = lower.like(top - 1).minus(lower.like(top).minus(lower).longs());
      upper = upper.like(bottom + 1).plus(upper.minus(bottom).longs());
    }
    return value(position.concat(2, lower, upper));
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
