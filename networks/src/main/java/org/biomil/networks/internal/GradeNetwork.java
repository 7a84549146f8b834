package org.biomil.networks.internal;

import java.util.List;
import org.biomil.data.Bag;

/** A network for {@link Target.Grades} that can show a report what it has learned. */
public interface GradeNetwork extends Network {
  /** The number of training bags of each grade; empty if the labels were finer than grades. */
  List<Integer> gradeCounts();

  /** What the network sees in each bag before it estimates, {@code [bag][feature]}. */
  double[][] features(List<Bag> bags);
}
