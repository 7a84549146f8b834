package org.biomil.training.export;

import ai.onnxruntime.OrtException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.inference.Model;

/** Two-channel signals whose bursts grow with the label, and the check of a model on signals. */
final class ExportSignals {
  static final double RATE = 100;

  private ExportSignals() {}

  static Dataset of(int count, int samples, String... labels) {
    List<Bag> bags = new ArrayList<>();
    for (int b = 0; b < count; b++) {
      double[][] signal = signal(b, samples, b % labels.length);
      bags.add(
          Bag.of("s" + b, Segment.of(Recording.of(List.of("x", "y"), RATE, signal)))
              .withLabel(labels[b % labels.length])
              .withSubject("p" + b));
    }
    return Dataset.of("signals", bags);
  }

  /** Values that floats hold exactly, so that both runtimes get the same input. */
  static double[][] signal(long seed, int samples, int strength) {
    Random random = new Random(31 * seed + samples);
    double[][] signal = new double[2][samples];
    for (double[] channel : signal) {
      Arrays.setAll(
          channel,
          t ->
              (float)
                  (3
                      + 0.3 * random.nextGaussian()
                      + (t % 130 > 100 ? strength * Math.sin(0.7 * t) : 0)));
    }
    return signal;
  }

  /** Batches of one and of three, at the training rate and at others. */
  static void check(Model model, Agreement onnx, int... lengths) throws OrtException {
    double[] rates = {RATE, 257, 62.5};
    for (int i = 0; i < lengths.length; i++) {
      double rate = rates[i % rates.length];
      int samples = (int) (lengths[i] * rate / RATE);
      List<double[][]> batch =
          List.of(signal(7, samples, 1), signal(8, samples, 0), signal(9, samples, 2));
      check(model, onnx, rate, batch.subList(0, i % 2 == 0 ? 3 : 1));
    }
  }

  static void check(Model model, Agreement onnx, double rate, List<double[][]> batch)
      throws OrtException {
    onnx.check(
        Map.of(
            "signal",
            batch.stream().map(Agreement::floats).toArray(float[][][]::new),
            "rate",
            new float[] {(float) rate}),
        batch.stream().map(signal -> model.predict(rate, signal)).toList());
  }
}
