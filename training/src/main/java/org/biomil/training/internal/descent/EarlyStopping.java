package org.biomil.training.internal.descent;

import java.util.List;
import java.util.Map;
import org.biomil.networks.internal.Schedule;

/**
 * When descent stops and which weights it keeps: the best epoch's under early stopping, else the
 * mean over the last epochs, else the last. The learning curve is all it needs to know.
 */
public record EarlyStopping(Schedule schedule) {
  /** The key of the validation loss in an epoch's figures. */
  public static final String VALIDATION_LOSS = "validation loss";

  /** Whether training is over after the epochs in {@code curve}. */
  public boolean isOver(List<Map<String, Double>> curve) {
    return curve.size() >= schedule.epochs()
        || (stopsEarly(curve) && curve.size() - 1 - bestEpoch(curve) >= schedule.patience());
  }

  /** The weights to keep, given those kept so far and those of the last epoch in {@code curve}. */
  public float[] keep(List<Map<String, Double>> curve, float[] kept, float[] latest) {
    if (stopsEarly(curve)) {
      return bestEpoch(curve) == curve.size() - 1 ? latest : kept;
    }
    int averaged = (int) Math.ceil(schedule.averageWeights() * schedule.epochs());
    int count = curve.size() - (schedule.epochs() - averaged);
    if (count <= 1) {
      return latest;
    }
    float[] mean = new float[latest.length];
    for (int i = 0; i < mean.length; i++) {
      mean[i] = kept[i] + (latest[i] - kept[i]) / count;
    }
    return mean;
  }

  private boolean stopsEarly(List<Map<String, Double>> curve) {
    return schedule.patience() > 0 && !curve.isEmpty() && curve.get(0).containsKey(VALIDATION_LOSS);
  }

  private static int bestEpoch(List<Map<String, Double>> curve) {
    int best = 0;
    for (int epoch = 1; epoch < curve.size(); epoch++) {
      best = loss(curve.get(epoch)) < loss(curve.get(best)) ? epoch : best;
    }
    return best;
  }

  private static double loss(Map<String, Double> figures) {
    return figures.getOrDefault(VALIDATION_LOSS, Double.NaN);
  }
}
