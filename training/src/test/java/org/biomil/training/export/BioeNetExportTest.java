package org.biomil.training.export;

import ai.onnxruntime.OrtException;
import java.nio.file.Path;
import org.biomil.inference.Model;
import org.biomil.training.Trainer;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BioeNetExportTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "scaling=window band-low=2 band-high=30",
        "scaling=level band-high=20 pooling=max",
        "network=paper learning-rate=0.0001 epochs=1 window-samples=48"
      })
  void estimatesAndIntervalsAgree(String settings, @TempDir Path folder) throws OrtException {
    Trainer trainer =
        Agreement.trainer(
            "bioenet", "epochs=4 batch-size=8 validation=0.4 coverage=0.6 " + settings);
    try (Model model = trainer.train(Signals.of(30, 400, "10", "20", "30"));
        Agreement onnx = new Agreement(model, folder)) {
      Signals.check(model, onnx, 400, 211, 600, 9);
    }
  }
}
