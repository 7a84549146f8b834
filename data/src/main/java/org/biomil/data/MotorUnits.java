package org.biomil.data;

import java.nio.file.Path;
import java.util.List;
import org.biomil.data.internal.emg.MuscleBags;
import org.biomil.data.internal.emg.UnitTable;

/** What a {@link MotorUnitFinder} found. Immutable. */
public final class MotorUnits {
  private final List<Decomposition> recordings;
  private final Dataset dataset;

  MotorUnits(Dataset source, List<Decomposition> recordings) {
    this.recordings = recordings;
    dataset = Dataset.of("the motor units of " + source.name(), MuscleBags.of(recordings));
  }

  /** Every recording in the manifest's order, with or without units. */
  public List<Decomposition> recordings() {
    return recordings;
  }

  /** The bags that have units, as {@link Datasets#read} would give them from the written table. */
  public Dataset dataset() {
    return dataset;
  }

  /** Writes the bag table, with one row per unit, atomically. */
  public void write(Path file) {
    UnitTable.write(file, dataset.bags());
  }
}
