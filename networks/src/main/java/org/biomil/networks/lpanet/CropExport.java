package org.biomil.networks.lpanet;

import java.util.List;
import org.biomil.data.internal.ecg.BeatContext;
import org.biomil.networks.internal.onnx.SignalMathExport;
import org.biomil.networks.internal.onnx.Wire;
import org.biomil.networks.internal.onnx.ecg.BeatContextExport;
import org.biomil.networks.internal.onnx.ecg.CroppedBeats;
import org.biomil.networks.lpanet.CropSettings.Kind;

/** {@link FrontEnd} and {@link CropGeometry} in ONNX. Beats and peaks need a batch of one. */
final class CropExport {
  private static final double LEAST_PEAK = 0.2;

  /**
   * A network's inputs, and the crops in them.
   *
   * @param width that of every crop
   * @param centre the place in every crop at which its event is reported
   * @param empty whether the one crop is a stand-in
   */
  record Cut(List<Wire> inputs, Wire starts, Wire width, Wire centre, Wire empty) {
    Cut(List<Wire> inputs, Wire starts, Wire width) {
      this(inputs, starts, width, width.over(2), width.graph().longs(0).above(0));
    }

    Cut(Wire input, Wire starts, Wire width) {
      this(List.of(input), starts, width);
    }
  }

  private final LpanetSpec design;
  private final CropGeometry cutter;

  CropExport(LpanetSpec design) {
    this.design = design;
    cutter = design.cutter();
  }

  /** The crops of a scaled window, {@code [batch, channels, time]}. */
  Cut cut(Wire x) {
    return switch (cutter.kind()) {
      case BEATS -> atBeats(x.squeeze(0));
      case PEAKS -> atPeaks(x);
      default -> byLength(x);
    };
  }

  private Cut atBeats(Wire x) {
    CroppedBeats beats;
    List<Wire> inputs;
    if (design.frontEnd() instanceof BeatFrontEnd front) {
      beats = BeatFrontEndExport.extract(front, design, x);
      inputs = BeatFrontEndExport.finish(front, beats);
    } else {
      beats =
          BeatContextExport.cut(new BeatContext(design.rate(), cutter.width(), cutter.lead()), x);
      inputs = List.of(beats.samples(), beats.measures());
    }
    return new Cut(
        inputs.stream().map(input -> input.unsqueeze(0)).toList(),
        beats.centres().minus(beats.peak()),
        x.graph().longs(cutter.width()),
        x.graph().longs(beats.peak()),
        beats.empty());
  }

  /** {@link org.biomil.data.internal.crops.CropPlacement#aroundPeaks}. */
  private Cut atPeaks(Wire x) {
    int apart = cutter.width() / 2;
    Wire rows = x.squeeze(0).transpose(1, 0);
    Wire energy = rows.minus(SignalMathExport.mean(rows, 8.0 * apart)).squared().sum(1).squeeze(1);
    Wire envelope = SignalMathExport.smooth(energy, apart / 4.0);
    Wire peaks = SignalMathExport.peaks(envelope, Math.max(1, apart));
    Wire heights = envelope.gather(0, peaks).doubles();
    Wire least = SignalMathExport.quantile(heights, 0.75).times(LEAST_PEAK * LEAST_PEAK);
    Wire tall = peaks.select(0, heights.notBelow(least));
    Wire starts = tall.concat(0, x.size(2).over(2).select(0, tall.size(0).equalTo(0))).minus(apart);
    Wire width = x.graph().longs(cutter.width());
    Wire places = starts.column().plus(width.range());
    Wire inside = places.notBelow(0).and(places.below(x.size(2)));
    return new Cut(x.at(2, places).where(inside, 0), starts, width);
  }

  private Cut byLength(Wire x) {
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

  static Wire roundUp(Wire value, long multiple) {
    return value.plus(multiple - 1).over(multiple).times(multiple);
  }
}
