package org.biomil.networks.internal.onnx;

import java.util.Optional;

/** A network that ONNX can express. */
public interface Exportable {
  /**
   * Uncalibrated results in doubles, laid out as in {@link org.biomil.networks.internal.Scores}.
   *
   * @param bag {@code [batch, columns]}
   * @param instances {@code [batch, instances, columns]}
   * @param weights {@code [batch, instances]}, if the network has attention
   * @param spans {@code [instances, 2]}: the start and end of each instance of a signal, in seconds
   */
  record Outputs(Wire bag, Wire instances, Optional<Wire> weights, Optional<Wire> spans) {}

  /**
   * Adds the inputs, the preprocessing and the network to {@code graph}, and describes in its
   * metadata whatever the caller must do first.
   *
   * @throws org.biomil.data.BadInputException naming a setting that cannot be exported
   */
  Outputs export(OnnxGraph graph);

  /** A network of signals, which can also be written with every step inside the graph. */
  interface OfSignals extends Exportable {
    /**
     * The scores of one signal without gaps.
     *
     * @throws org.biomil.data.BadInputException naming a setting that cannot be exported
     */
    Timeline export(SignalInput input);
  }

  /**
   * The scores of a batch of one signal, with times in seconds from its start.
   *
   * @param times {@code [instances]}
   * @param events {@code [instances, columns]}: the time of the candidate event that an instance is
   *     for a class; NaN if it is none
   * @param unusable {@code [stretches, 2]}: where the network says nothing
   */
  record Timeline(Outputs outputs, Wire times, Wire events, Wire unusable) {}
}
