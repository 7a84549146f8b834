package org.biomil.networks.internal.heartbeat;

import org.biomil.networks.internal.baseline.Unpacker;

/**
 * What the training data lead the tracker to expect.
 *
 * @param interval the median interval between reference beats, in ticks
 * @param leniency by how much less than noise's clarity beats are still believed; 0 unless even the
 *     training beats were hard to tell from noise
 */
public record RhythmPrior(double interval, double leniency) {
  public RhythmPrior {
    Unpacker.require(
        interval >= IntervalCost.SHORTEST
            && interval <= IntervalCost.LONGEST
            && leniency >= 0
            && leniency <= 1,
        "an interval of 0.27 to 2.5 s and a leniency within 1");
  }
}
