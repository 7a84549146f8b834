package org.biomil.networks.internal.encoder;

import java.util.ArrayList;
import java.util.List;
import org.biomil.networks.conv.ConvTrunk;
import org.biomil.networks.conv.ConvUnit;
import org.biomil.networks.conv.Readout;
import org.deeplearning4j.nn.weights.WeightInit;

/**
 * The built-in encoder: a {@link ConvTrunk}. On a grid it reads the whole signal once, so the
 * grid's stride must be that of its units.
 *
 * @param cropFeatures the features of a grid's instance that spans several strides
 */
public record ConvEncoder(List<ConvUnit> units, WeightInit start, int cropFeatures)
    implements Encoder {
  @Override
  public Built build(InstanceLayout layout, Readout readout) {
    boolean grid = layout.kind() == InstanceLayout.Kind.GRID;
    List<ConvUnit> all = new ArrayList<>(units);
    if (grid && layout.width() > layout.stride()) {
      // A dense layer over each crop of several positions (LPANet's Fig. 3) is this convolution.
      all.add(ConvUnit.of(cropFeatures, layout.width() / layout.stride()).valid());
    }
    ConvTrunk.Builder builder =
        ConvTrunk.builder(layout.channels(), all).firstLayer().weightInit(start);
    ConvTrunk trunk = (grid ? builder : builder.crops(layout.crops(), readout)).build();
    return new Built(trunk, trunk.features(), grid ? trunk.receptiveField() : layout.width());
  }
}
