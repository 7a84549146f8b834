package org.biomil.networks.internal.onnx.quality;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.biomil.data.internal.quality.SignalProfile;
import org.biomil.data.internal.quality.SignalProfile.Norm;
import org.biomil.data.internal.quality.SignalQuality;
import org.biomil.networks.internal.onnx.OnnxGraph;
import org.biomil.networks.internal.onnx.SignalInput;
import org.biomil.networks.internal.onnx.Wire;

/**
 * {@link SignalQuality} in ONNX.
 *
 * @param input a batch of one signal, with NaN in its gaps
 */
public record SignalQualityExport(SignalInput input, int channels, SignalProfile training) {
  private static final double LEAST_SHARE = 0.5;
  private static final double SCRAP_SHARE = 0.2;
  private static final double SCRAP_BLOCKS = 10;
  private static final double FLAT_MARGIN = 0.2;
  private static final double LARGEST_STEP = 0.1;

  /** The spans that the model can read, in order. */
  public Wire usable() {
    OnnxGraph graph = input.rate().graph();
    Wire alive =
        graph
            .append(
                graph.longs(channels),
                0,
                List.of(graph.zeros(0, 2)),
                channel -> List.of(rest(dead(channel))))
            .get(0);
    Wire pieces = rest(rest(alive));
    Wire scrap = bagSeconds().times(SCRAP_SHARE).atMost(blockSeconds().times(SCRAP_BLOCKS));
    return pieces.select(0, SpansExport.durations(pieces).notBelow(scrap));
  }

  /** Whether so many usable seconds are enough for an answer. */
  public Wire suffices(Wire seconds) {
    return seconds.above(0).and(seconds.notBelow(bagSeconds().times(0.9 * LEAST_SHARE)));
  }

  private Wire dead(Wire channel) {
    ChannelScanExport scan =
        new ChannelScanExport(input.signal().gather(1, channel).reshape(-1), input.rate());
    Wire loudest = norm(channel, Norm::loudest);
    Wire known = loudest.above(0);
    Wire usual =
        scan.range.notBelow(norm(channel, Norm::quietest)).and(scan.range.notAbove(loudest));
    Wire small = scan.range.below(scan.level.times(LARGEST_STEP));
    Wire oneStep = known.and(usual).or(known.not().and(small));
    Wire rails = scan.twoValued.select(0, oneStep.not().expand(scan.twoValued.size(0)));
    Wire whole = SpansExport.of(channel.graph().doubles(0), input.duration());
    Wire still = norm(channel, Norm::stillSeconds);
    return scan.missing.concat(
        0,
        abnormal(scan.flat, still, FLAT_MARGIN),
        abnormal(scan.broken.concat(0, rails), still, 1),
        whole.select(0, scan.range.notAbove(0)));
  }

  /** The dropouts that last longer than is normal, with so many blocks on each side. */
  private Wire abnormal(Wire dropouts, Wire stillSeconds, double margin) {
    return dropouts
        .select(0, SpansExport.durations(dropouts).above(stillSeconds))
        .plus(blockSeconds().times(dropouts.graph().doubles(-margin, margin)));
  }

  private Wire norm(Wire channel, ToDoubleFunction<Norm> figure) {
    double[] figures =
        IntStream.range(0, channels).mapToObj(training::channel).mapToDouble(figure).toArray();
    return channel.graph().doubles(figures).gather(0, channel);
  }

  private Wire rest(Wire holes) {
    return SpansExport.without(input.duration(), holes);
  }

  private Wire blockSeconds() {
    return ChannelScanExport.block(input.rate()).doubles().over(input.rate());
  }

  private Wire bagSeconds() {
    return training.seconds() > 0 ? input.duration().atMost(training.seconds()) : input.duration();
  }
}
