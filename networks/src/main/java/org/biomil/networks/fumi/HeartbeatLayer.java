package org.biomil.networks.fumi;

import java.util.Arrays;
import org.biomil.networks.internal.baseline.BaselineLayer;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.kernels.DoubleRows;

/**
 * A dictionary and its hybrid structured detector as a frozen layer. It maps stretches of signal
 * {@code [batch, samples, instances]} to the ratio of Eq. 8, {@code [batch, 1, instances]}.
 */
final class HeartbeatLayer extends BaselineLayer {

  /** The layer's model. */
  record Ratios(HybridDetector detector) implements Scorer {
    @Override
    public double[][] score(double[][] bag) {
      double[][] unit =
          Arrays.stream(bag).map(x -> DoubleRows.normalise(x.clone())).toArray(double[][]::new);
      return DoubleRows.transpose(new double[][] {detector.confidences(unit)});
    }
  }

  @Override
  protected Scorer decode(Unpacker parameters) {
    Unpacker.require(outputs() == 1, "one ratio per instance");
    return new Ratios(HybridDetector.unpack(parameters, inputs()));
  }
}
