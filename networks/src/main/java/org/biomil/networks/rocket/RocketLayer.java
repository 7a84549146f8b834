package org.biomil.networks.rocket;

import org.biomil.networks.internal.baseline.BaselineLayer;
import org.biomil.networks.internal.baseline.Unpacker;

/**
 * A {@link RocketModel} as a frozen layer. It maps signals {@code [batch, channels, samples]} to
 * each finding's log odds around each sample, {@code [batch, findings, samples]}.
 */
final class RocketLayer extends BaselineLayer {

  @Override
  protected Scorer decode(Unpacker parameters) {
    return RocketModel.unpack(parameters, inputs(), outputs());
  }
}
