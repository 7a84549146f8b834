package org.biomil.networks.rocket;

import org.biomil.networks.internal.baseline.BaselineLayer;
import org.biomil.networks.internal.baseline.Unpacker;
import org.nd4j.shade.jackson.annotation.JsonProperty;

/**
 * A {@link RocketModel} as a frozen layer. It maps signals {@code [batch, channels, samples]} to
 * each finding's log odds around each sample, {@code [batch, findings, samples]}.
 */
final class RocketLayer extends BaselineLayer {
  RocketLayer(
      @JsonProperty("inputs") int inputs,
      @JsonProperty("outputs") int outputs,
      @JsonProperty("size") int size) {
    super(inputs, outputs, size);
  }

  @Override
  protected Scorer decode(Unpacker parameters) {
    return RocketModel.unpack(parameters, inputs(), outputs());
  }
}
