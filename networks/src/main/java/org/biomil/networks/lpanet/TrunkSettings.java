package org.biomil.networks.lpanet;

import java.util.ArrayList;
import java.util.List;
import org.biomil.data.BadInputException;
import org.biomil.networks.conv.ConvUnit;
import org.biomil.networks.conv.Readout;
import org.biomil.networks.internal.Setting;

/** The convolution units and the perceptron after them. A list's last value repeats as needed. */
record TrunkSettings(
    @Setting(
            value = "16,24,32,32",
            min = 1,
            max = 2048,
            doc = "feature maps of each convolution unit")
        List<Integer> convMaps,
    @Setting(value = "9,7,5", min = 1, max = 4096, doc = "kernel width of each unit")
        List<Integer> convWidths,
    @Setting(value = "1", min = 1, max = 256, doc = "stride of each unit")
        List<Integer> convStrides,
    @Setting(value = "2", min = 1, max = 4096, doc = "max pooling width of each unit")
        List<Integer> convPools,
    @Setting(value = "true", doc = "batch normalisation in each unit") boolean batchNorm,
    @Setting(value = "glorot", doc = "how the first weights are drawn") Start initialization,
    @Setting(value = "true", doc = "start the first kernels as band-pass filters")
        boolean filterBank,
    @Setting(value = "false", doc = "give each unit a second convolution and a skip around both")
        boolean residual,
    @Setting(value = "flatten", doc = "how a crop's maps become features") Pooling readout,
    @Setting(value = "32", min = 1, max = 2048, doc = "units of the dense or LSTM layer")
        int hidden,
    @Setting(value = "0", max = 0.95, doc = "share of the dense units dropped in training")
        double dropout) {

  /** How the first weights are drawn. */
  enum Start {
    /** With the variance of Glorot and Bengio, and zero biases. */
    GLOROT,
    /** See {@link FanInInitializer}. */
    FAN_IN
  }

  /** A {@link Readout} by name. */
  enum Pooling {
    FLATTEN(Readout.flatten()),
    MAX(Readout.max()),
    AVERAGE(Readout.average()),
    PYRAMID(Readout.pyramid(1, 2, 4));

    @SuppressWarnings("ImmutableEnumChecker") // The record copies its list.
    final Readout readout;

    Pooling(Readout readout) {
      this.readout = readout;
    }
  }

  TrunkSettings {
    if (List.of(convMaps, convWidths, convStrides, convPools).contains(List.<Integer>of())) {
      throw new BadInputException(
          "conv-maps, conv-widths, conv-strides and conv-pools each need at least one number");
    }
  }

  List<ConvUnit> units() {
    List<ConvUnit> units = new ArrayList<>();
    for (int u = 0; u < convMaps.size(); u++) {
      ConvUnit plain = ConvUnit.of(convMaps.get(u), at(convWidths, u));
      ConvUnit unit = batchNorm ? plain.withBatchNorm() : plain;
      ConvUnit strided = unit.withStride(at(convStrides, u));
      if (residual) {
        units.add(strided);
      }
      units.add((residual ? unit.withSkip(2) : strided).withMaxPool(at(convPools, u)));
    }
    return units;
  }

  private static int at(List<Integer> values, int unit) {
    return values.get(Math.min(unit, values.size() - 1));
  }
}
