package org.biomil.data;

import java.util.List;

/**
 * The motor units of one recording.
 *
 * @param source its row of the manifest
 * @param bag the id of the bag that its units join
 * @param trains the largest first; empty if none is usable
 * @param remarks why there are none, or what to doubt about them
 */
public record Decomposition(
    Bag source, String bag, List<MotorUnitTrain> trains, List<String> remarks) {
  /** Copies the lists. */
  public Decomposition {
    trains = List.copyOf(trains);
    remarks = List.copyOf(remarks);
  }
}
