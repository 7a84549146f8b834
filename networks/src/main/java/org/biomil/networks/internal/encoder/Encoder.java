package org.biomil.networks.internal.encoder;

import org.biomil.networks.conv.Readout;
import org.deeplearning4j.nn.conf.layers.Layer;

/** Makes the first layer of a graph, which turns each instance into a vector of features. */
public interface Encoder {
  /**
   * A layer from {@code [batch, channels, time]} to {@code [batch, features, instances]}, both with
   * masks; for a whole signal, to {@code [batch, features]}.
   *
   * @param readout how an instance becomes a vector, if it is still a sequence at the end
   * @throws org.biomil.data.BadInputException if the encoder cannot read such instances
   */
  Built build(InstanceLayout layout, Readout readout);

  /**
   * An encoder's layer.
   *
   * @param field how many samples one instance's features depend on
   */
  record Built(Layer layer, int features, int field) {}
}
