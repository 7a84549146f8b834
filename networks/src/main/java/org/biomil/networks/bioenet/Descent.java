package org.biomil.networks.bioenet;

import java.util.Map;
import org.biomil.data.internal.Labels;
import org.biomil.networks.internal.Schedule;
import org.biomil.networks.internal.Setting;
import org.biomil.networks.internal.Settings;

/**
 * The parts of a {@link Schedule} that suit BioeNet. Balancing would distort the distribution that
 * is being restored, and early stopping would spend the subjects that calibrate the intervals.
 */
record Descent(
    @Setting(
            value = "auto",
            doc = "passes over the training bags; auto makes at least 20 passes and 1,000 steps")
        String epochs,
    @Setting(
            value = "32",
            min = 1,
            max = 65_536,
            doc = "bags per training step, one window of each")
        int batchSize,
    @Setting(value = "0.01", min = 1e-12, doc = "Adam's step size") double learningRate,
    @Setting(value = "cosine", doc = "how the step size falls") Schedule.Decay decay,
    @Setting(value = "0.1", doc = "decoupled weight decay") double weightDecay) {
  private static final int LEAST_EPOCHS = 20;
  private static final double LEAST_STEPS = 1000;

  Descent {
    if (!epochs.equals("auto")) {
      epochs = Integer.toString(Settings.bind(Schedule.class, Map.of("epochs", epochs)).epochs());
    }
  }

  Schedule schedule(int bags) {
    double steps = Math.ceil((double) bags / batchSize);
    int passes =
        (int) Labels.number(epochs).orElse(Math.max(LEAST_EPOCHS, Math.ceil(LEAST_STEPS / steps)));
    return new Schedule(passes, batchSize, learningRate, decay, weightDecay, 0, 0, false);
  }
}
