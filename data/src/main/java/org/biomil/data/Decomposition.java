package org.biomil.data;

import java.util.List;

/** The motor units of one recording. Immutable. */
public final class Decomposition {
  private final Bag source;
  private final String bag;
  private final List<MotorUnitTrain> trains;
  private final List<String> remarks;

  Decomposition(Bag source, String bag, List<MotorUnitTrain> trains, List<String> remarks) {
    this.source = source;
    this.bag = bag;
    this.trains = List.copyOf(trains);
    this.remarks = List.copyOf(remarks);
  }

  /** The recording's row of the manifest. */
  public Bag source() {
    return source;
  }

  /** The id of the bag that its units join. */
  public String bag() {
    return bag;
  }

  /** Its units, the largest first; empty if none is usable. */
  public List<MotorUnitTrain> trains() {
    return trains;
  }

  /** Why there are no units, or what to doubt about them, a sentence each. */
  public List<String> remarks() {
    return remarks;
  }
}
