package org.biomil.networks.internal.heartbeat;

import java.util.List;
import java.util.Objects;
import org.biomil.networks.internal.baseline.Unpacker;

/**
 * A view, and what training found out about it beside its dictionary.
 *
 * @param weight its say among the views of the model
 * @param delays the samples by which each channel's main wave follows the beat
 * @param codes for each channel, its mean training beat as a combination of the target atoms
 */
public record FittedView(
    BandView view, double weight, List<Integer> delays, List<List<Double>> codes) {
  private static final int LONGEST_DELAY = 100;

  public FittedView {
    Objects.requireNonNull(view);
    delays = List.copyOf(delays);
    codes = codes.stream().map(List::copyOf).toList();
    Unpacker.require(
        weight > 0
            && weight <= 1
            && delays.stream().allMatch(d -> d >= -LONGEST_DELAY && d <= LONGEST_DELAY),
        "a weight within 1 and delays within 100 samples");
  }
}
