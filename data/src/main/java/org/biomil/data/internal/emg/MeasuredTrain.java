package org.biomil.data.internal.emg;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.biomil.data.MotorUnitTrain;

/**
 * The one implementation of {@link MotorUnitTrain}, with what reports draw of it.
 *
 * @param potentials a few of its potentials as they were recorded, sampled like the template
 * @param onset where the duration starts, in ms from the first sample of the template
 * @param end where it ends, likewise
 */
public record MeasuredTrain(
    double[] times,
    float[] template,
    List<float[]> potentials,
    Map<String, Double> features,
    double onset,
    double end)
    implements MotorUnitTrain {
  /** Copies the collections, keeping the order of the features. */
  public MeasuredTrain {
    potentials = List.copyOf(potentials);
    features = Collections.unmodifiableMap(new LinkedHashMap<>(features));
  }
}
