package org.biomil.networks.lpanet;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.biomil.data.internal.crops.Padding;
import org.biomil.data.internal.crops.Tiling;
import org.biomil.data.internal.dsp.MeanAndDeviation;
import org.biomil.networks.internal.onnx.SignalInput;
import org.biomil.networks.internal.onnx.Wire;
import org.biomil.networks.internal.onnx.quality.SpansExport;
import org.biomil.networks.lpanet.CropExport.Cut;

/** {@link Tiling} and {@link LpanetSpec} in ONNX: the windows of a signal that is in the graph. */
final class SignalWindows implements OnnxWindow.Source {
  private final LpanetSpec design;
  private final Wire signal;
  private final Wire lastStart;
  private final int hop;

  SignalWindows(SignalInput input, LpanetSpec design) {
    this.design = design;
    CropGeometry cutter = design.cutter();
    signal = input.prepared(design.filtering());
    int margin = cutter.margin(design.rate());
    hop = Tiling.hop(design.window(), margin, cutter.stride());
    int step = Tiling.step(design.window(), margin, cutter.stride());
    lastStart = CropExport.roundUp(signal.size(2).minus(design.window()).atLeast(0), step);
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
  public OnnxWindow window(Wire index, Wire lastCentre) {
    Wire x = scale(signal.slice(2, start(index), end(index)));
    CropExport cropping = new CropExport(design);
    List<Cut> cuts =
        IntStream.range(0, design.testOffsets()).mapToObj(o -> cropping.cut(shift(x, o))).toList();
    Cut first = cuts.get(0);
    Wire starts = first.starts().plus(start(index));
    Wire centres = starts.plus(first.centre());
    Wire spans = seconds(SpansExport.of(starts, starts.plus(first.width())));
    Wire times =
        seconds(centres).column().where(centres.below(signal.size(2)).column(), spans.mean(1));

    int jitter = design.cutter().jitter(design.rate());
    Wire from = border(index).minus(jitter).atLeast(lastCentre.plus(jitter + 1));
    Wire inTime = centres.below(border(index.plus(1))).or(index.plus(1).equalTo(count()));
    Wire kept = centres.notBelow(from).and(inTime).and(first.empty().not());
    return new OnnxWindow(
        cuts.stream().map(Cut::inputs).toList(),
        spans.concat(1, times),
        kept,
        lastCentre.concat(0, centres.select(0, kept)).from(-1),
        seconds(SpansExport.of(border(index), border(index.plus(1)))).select(0, first.empty()));
  }

  private Wire seconds(Wire samples) {
    return samples.clip(0, signal.size(2)).doubles().over(design.rate());
  }

  private Wire start(Wire index) {
    return index.times(hop).atMost(lastStart);
  }

  private Wire end(Wire index) {
    return start(index).plus(design.window()).atMost(signal.size(2));
  }

  private Wire border(Wire index) {
    Wire middle = start(index).plus(end(index.minus(1))).over(2);
    return middle.where(index.below(count()), signal.size(2)).where(index.above(0), 0);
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
}
