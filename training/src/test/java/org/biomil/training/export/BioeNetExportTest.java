package org.biomil.training.export;

import ai.onnxruntime.OrtException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.inference.Model;
import org.biomil.training.Trainer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BioeNetExportTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "scaling=window band-low=2 band-high=30",
        "scaling=level band-high=20 pooling=max",
        "network=authors learning-rate=0.0001 epochs=1 window-samples=200",
        "network=paper learning-rate=0.0001 epochs=1 window-samples=48"
      })
  void estimatesAndIntervalsAgree(String settings, @TempDir Path folder) throws OrtException {
    Trainer trainer =
        Agreement.trainer(
            "bioenet", "epochs=4 batch-size=8 validation=0.4 coverage=0.6 " + settings);
    try (Model model = trainer.train(ExportSignals.of(30, 400, "10", "20", "30"));
        Agreement onnx = new Agreement(model, folder)) {
      ExportSignals.check(model, onnx, 400, 211, 600, 9);
    }
  }

  @Test
  void levelAndAmplitudeInputsAgree(@TempDir Path folder) throws OrtException {
    List<Bag> bags = new ArrayList<>();
    for (int b = 0; b < 30; b++) {
      int grade = b % 3;
      double[][] signal = ExportSignals.signal(b, 400, grade);
      signal[1] = Arrays.stream(signal[1]).map(x -> x + 0.1 * (grade - 1)).toArray();
      Recording recording = Recording.of(List.of("x", "y"), ExportSignals.RATE, signal);
      bags.add(Bag.of("s" + b, Segment.of(recording)).withLabel(Integer.toString(grade)));
    }
    Trainer trainer = Agreement.trainer("bioenet", "epochs=4 batch-size=8");
    try (Model model = trainer.train(Dataset.of("sizes", bags));
        Agreement onnx = new Agreement(model, folder)) {
      ExportSignals.check(model, onnx, 400, 211, 600, 9);
    }
  }
}
