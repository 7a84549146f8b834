package org.biomil.networks.internal.onnx;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.biomil.networks.conv.ConvTrunk;
import org.biomil.networks.conv.ConvUnit;
import org.biomil.networks.conv.Crops;
import org.deeplearning4j.nn.api.Layer;

/**
 * Writes a {@link ConvTrunk} for input without padding, with batch norm folded into the weights.
 */
final class TrunkExport {
  private static final double EPSILON = 1e-5;

  private final ConvTrunk trunk;
  private final double[] weights;
  private final double[] biases;
  private final double[] gains;
  private final double[] running;
  private int weightsAt;
  private int mapsAt;
  private int normalisedAt;

  private TrunkExport(ConvTrunk trunk, Layer layer) {
    this.trunk = trunk;
    boolean normalises = trunk.units().stream().anyMatch(ConvUnit::batchNorm);
    weights = LayerExport.numbers(layer.getParam("W"));
    biases = LayerExport.numbers(layer.getParam("b"));
    gains = normalises ? LayerExport.numbers(layer.getParam("gamma")) : new double[0];
    running = normalises ? LayerExport.numbers(layer.getParam("running")) : new double[0];
  }

  /**
   * The output, {@code [batch, features, positions or crops]}. Packed crops come as {@code [batch,
   * channels, crops, width]}.
   */
  static Wire of(ConvTrunk trunk, Layer layer, Wire x) {
    Crops crops = trunk.crops();
    TrunkExport writer = new TrunkExport(trunk, layer);
    if (crops == null) {
      return writer.units(x);
    }
    Wire y =
        writer.units(
            switch (crops.kind()) {
              case WHOLE -> x;
              case SLIDING -> separate(slide(x, crops));
              case PACKED -> separate(x);
            });
    Wire features =
        trunk.readout().levels().isEmpty()
            ? y.padEnd(2, y.size(2).times(-1).plus(trunk.outputLength(crops.width())))
            : writer.bins(y);
    return features.reshape(x.size(0), -1, trunk.features()).transpose(0, 2, 1);
  }

  private static Wire slide(Wire x, Crops crops) {
    Wire width = x.size(2).atMost(crops.width());
    Wire starts = x.size(2).minus(width).over(crops.stride()).plus(1).range().times(crops.stride());
    return x.gather(2, starts.reshape(-1, 1).plus(width.range()));
  }

  /** Every crop as a signal of its own. */
  private static Wire separate(Wire crops) {
    return crops.transpose(0, 2, 1, 3).reshape(-1, crops.size(1), crops.size(3));
  }

  private Wire units(Wire input) {
    List<ConvUnit> units = trunk.units();
    List<Wire> inputs = new ArrayList<>(List.of(input));
    for (int u = 0; u < units.size(); u++) {
      ConvUnit unit = units.get(u);
      Wire y = convolve(inputs.get(u), channels(u), unit);
      if (unit.skip() > 0) {
        int source = u + 1 - unit.skip();
        int stride =
            units.subList(source, u).stream()
                .mapToInt(v -> v.stride() * v.pool())
                .reduce(unit.stride(), (a, b) -> a * b);
        Wire skipped = inputs.get(source).gather(2, y.size(2).range().times(stride));
        y = y.plus(skipped.padEnd(1, unit.maps() - channels(source)));
      }
      y = unit.relu() ? y.apply("Relu") : y;
      Map<String, ?> window =
          Map.of("kernel_shape", List.of(unit.pool()), "strides", List.of(unit.pool()));
      inputs.add(
          unit.pool() == 1 ? y : y.apply(unit.average() ? "AveragePool" : "MaxPool", window));
    }
    return inputs.get(units.size());
  }

  private int channels(int u) {
    return u == 0 ? trunk.channels() : trunk.units().get(u - 1).maps();
  }

  private Wire convolve(Wire x, int channels, ConvUnit unit) {
    int each = channels * unit.width();
    double[] w = Arrays.copyOfRange(weights, weightsAt, weightsAt + unit.maps() * each);
    double[] b = Arrays.copyOfRange(biases, mapsAt, mapsAt + unit.maps());
    weightsAt += w.length;
    mapsAt += b.length;
    for (int m = 0; unit.batchNorm() && m < b.length; m++, normalisedAt++) {
      double scale =
          gains[normalisedAt] / Math.sqrt(running[gains.length + normalisedAt] + EPSILON);
      b[m] -= scale * running[normalisedAt];
      for (int i = m * each; i < (m + 1) * each; i++) {
        w[i] *= scale;
      }
    }
    Map<String, ?> attributes =
        Map.of(
            "strides", List.of(unit.stride()),
            "dilations", List.of(unit.dilation()),
            "pads", List.of(unit.zerosBefore(), unit.zerosAfter()));
    return x.apply(
        "Conv",
        attributes,
        x.constant(w, unit.maps(), channels, unit.width()),
        x.constant(b, b.length));
  }

  /** The bins of every pyramid level, one after another along the channels. */
  private Wire bins(Wire y) {
    List<Wire> bins = new ArrayList<>();
    for (int count : trunk.readout().levels()) {
      for (int i = 0; i < count; i++) {
        Wire bin =
            y.slice(
                2,
                y.size(2).times(i).over(count),
                y.size(2).times(i + 1).plus(count - 1).over(count));
        bins.add(trunk.readout().mean() ? bin.mean(2) : bin.max(2));
      }
    }
    return Wire.concat(1, bins);
  }
}
