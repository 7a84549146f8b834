package org.biomil.data;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One motor unit in one recording. The arrays are not copied.
 *
 * @param times its firings in rising order, in seconds from the start of the file
 * @param template its typical potential in microvolts, every 0.1 ms; a firing is at the middle
 * @param potentials a few of its potentials as they were recorded, sampled like the template
 * @param features by the names of their columns
 * @param onset where the duration starts, in ms from the first sample of the template
 * @param end where it ends, likewise
 */
public record MotorUnitTrain(
    double[] times,
    float[] template,
    List<float[]> potentials,
    Map<String, Double> features,
    double onset,
    double end) {
  /** Copies the collections, keeping the order of the features. */
  public MotorUnitTrain {
    potentials = List.copyOf(potentials);
    features = Collections.unmodifiableMap(new LinkedHashMap<>(features));
  }
}
