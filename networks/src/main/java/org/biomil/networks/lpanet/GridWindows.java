package org.biomil.networks.lpanet;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.biomil.data.internal.crops.Padding;
import org.biomil.data.internal.crops.Tiling;
import org.biomil.data.internal.dsp.MeanAndDeviation;
import org.biomil.networks.internal.onnx.OnnxGraph;
import org.biomil.networks.internal.onnx.SignalInput;
import org.biomil.networks.internal.onnx.Wire;
import org.biomil.networks.lpanet.CropSettings.Kind;

/**
 * {@link Tiling}, {@link LpanetSpec} and {@link CropGeometry} in ONNX, for crops placed by length
 * alone.
 */
final class GridWindows implements OnnxWindow.Source {
  private final LpanetSpec design;
  private final CropGeometry cutter;
  private final Wire signal;
  private final Wire lastStart;
  private final int hop;

  /** A network's inputs, and the starts and the one width of the crops in it. */
  private record Cut(List<Wire> inputs, Wire starts, Wire width) {
    Cut(Wire input, Wire starts, Wire width) {
      this(List.of(input), starts, width);
    }
  }

  GridWindows(OnnxGraph onnx, LpanetSpec design) {
    this.design = design;
    cutter = design.cutter();
    signal = SignalInput.of(onnx, design.levels().size(), design.filtering()).prepared();
    int margin = cutter.margin(design.rate());
    hop = Tiling.hop(design.window(), margin, cutter.stride());
    int step = Tiling.step(design.window(), margin, cutter.stride());
    lastStart = roundUp(signal.size(2).minus(design.window()).atLeast(0), step);
  }

  @Override
  public Wire batch() {
    return signal.size(0);
  }

  @Override
  public Wire count() {
    return lastStart.plus(hop - 1).over(hop).plus(1);
  }

  @Override
  public OnnxWindow window(Wire index) {
    Wire x = scale(signal.slice(2, start(index), end(index)));
    List<Cut> cuts =
        IntStream.range(0, design.testOffsets()).mapToObj(o -> cut(shift(x, o))).toList();
    Cut first = cuts.get(0);
    Wire starts = first.starts().plus(start(index));
    Wire centres = starts.plus(first.width().over(2));
    Wire from = border(index).where(index.above(0), 0);
    Wire to = border(index.plus(1)).where(index.plus(1).below(count()), Integer.MAX_VALUE);
    Wire samples = starts.reshape(-1, 1).concat(1, starts.plus(first.width()).reshape(-1, 1));
    return new OnnxWindow(
        cuts.stream().map(Cut::inputs).toList(),
        samples.atMost(signal.size(2)).doubles().over(design.rate()),
        centres.above(from.minus(1)).apply("And", centres.below(to)));
  }

  private Wire start(Wire index) {
    return index.times(hop).atMost(lastStart);
  }

  private Wire end(Wire index) {
    return start(index).plus(design.window()).atMost(signal.size(2));
  }

  private Wire border(Wire index) {
    return start(index).plus(end(index.minus(1))).over(2);
  }

  private Wire scale(Wire window) {
    Wire x = SignalInput.normalise(window, design.steps().normalization()).doubles();
    List<MeanAndDeviation> levels = design.levels();
    Wire means =
        x.constant(levels.stream().mapToDouble(MeanAndDeviation::mean).toArray(), levels.size(), 1);
    Wire deviations =
        x.constant(
            levels.stream().mapToDouble(MeanAndDeviation::deviation).toArray(), levels.size(), 1);
    return x.minus(means).over(deviations).floats();
  }

  /** Replication, the test offset and the noise of {@link LpanetSpec#forPrediction}. */
  private Wire shift(Wire window, int offset) {
    Wire x =
        design.replication() == 0
            ? window
            : window.concat(2, window.slice(2, 0, design.replication()));
    if (offset > 0) {
      Wire most = window.size(2).over(2).atMost(design.offset());
      x = x.slice(2, most.times(offset).over(design.testOffsets() - 1), x.size(2));
    }
    if (design.padded() == 0) {
      return x;
    }
    int channels = design.levels().size();
    float[] draws =
        Padding.withNoise(new float[1][0], channels * design.padded(), new SplittableRandom(0))[0];
    Wire table =
        x.constant(
            IntStream.range(0, draws.length).mapToDouble(i -> draws[i]).toArray(), draws.length);
    Wire missing = x.size(2).times(-1).plus(design.padded()).atLeast(0);
    Wire places = x.size(1).range().times(missing).reshape(1, channels, 1).plus(missing.range());
    return x.concat(2, table.gather(0, places).expand(x.size(0), 1, 1));
  }

  private Cut cut(Wire x) {
    Wire length = x.size(2);
    Wire width = length.atMost(cutter.width());
    Wire room = length.minus(width);
    if (cutter.kind() == Kind.WHOLE) {
      Wire fitted = extend(x.slice(2, 0, width), cutter.least());
      return new Cut(fitted, x.graph().longs(0), fitted.size(2));
    } else if (cutter.kind() == Kind.FEATURES) {
      Wire padded = roundUp(length, cutter.stride()).atLeast(cutter.width());
      List<Wire> inputs =
          design.frontEnd() instanceof BandFrontEnd front
              ? BandExport.inputs(front, x, padded)
              : List.of(extend(x, padded));
      return new Cut(inputs, grid(padded.minus(cutter.width())), x.graph().longs(cutter.width()));
    } else if (cutter.kind() == Kind.COUNT) {
      Wire places = x.graph().longs(cutter.count()).range();
      return packed(
          x,
          cutter.count() == 1 ? room.over(2) : places.times(room).over(cutter.count() - 1),
          width);
    }
    return cutter.last()
        ? packed(x, grid(roundUp(room, cutter.stride())).atMost(room), width)
        : new Cut(extend(x, cutter.least()), grid(room), width);
  }

  private Cut packed(Wire x, Wire starts, Wire width) {
    Wire places = starts.reshape(-1, 1).plus(width.atLeast(cutter.least()).range());
    return new Cut(extend(x, cutter.least()).gather(2, places), starts, width);
  }

  private Wire grid(Wire last) {
    return last.over(cutter.stride()).plus(1).range().times(cutter.stride());
  }

  private static Wire extend(Wire x, Object length) {
    return x.padEnd(2, x.size(2).atLeast(length).minus(x.size(2)));
  }

  private static Wire roundUp(Wire value, long multiple) {
    return value.plus(multiple - 1).over(multiple).times(multiple);
  }
}
