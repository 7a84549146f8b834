package org.biomil.training.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ai.onnxruntime.OrtException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.inference.Export;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Graphs with every step inside, on signals of any length and rate, sound or spoiled. */
@Tag("slow")
class RawExportTest {
  private static final String QUICK = "epochs=2 batch-size=6 learning-rate=0.01 ";
  private static final double[] RATES = {250, 360, 128, 97.25};

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"ensemble=2", "ensemble=1 beat-input=measures aggregation=max"})
  void beatsAreFoundInsideTheGraph(String settings) throws OrtException {
    List<Bag> bags = new ArrayList<>();
    for (int b = 0; b < 16; b++) {
      Recording leads =
          Recording.of(List.of("I", "II"), 250, Heartbeats.of(b, 250, 8, b % 2 * 0.15));
      bags.add(Bag.of("s" + b, Segment.of(leads)).withLabel(b % 2 == 0 ? "none" : "V"));
    }
    try (Model model =
            Agreement.trainer("lpanet", QUICK + "crops=beats " + settings)
                .train(Dataset.of("beats", bags));
        Agreement onnx = new Agreement(model, folder, Export::onnxRaw)) {
      Random random = new Random(1);
      List<Prediction> checked = new ArrayList<>();
      for (double seconds : new double[] {8, 61, 0.3, 2, 9, 20, 25, 13, 17, 30}) {
        double rate = RATES[checked.size() % RATES.length];
        double[][] leads = Heartbeats.of(100 + checked.size(), rate, seconds, 0.2);
        checked.add(
            onnx.checkRaw(
                model, rate, checked.size() < 5 ? leads : Dropouts.spoil(leads, rate, random)));
      }
      double[][] secondLeadOnly = Heartbeats.of(7, 250, 12, 0.2);
      Arrays.fill(secondLeadOnly[0], Double.NaN);
      assertThat(onnx.checkRaw(model, 250, secondLeadOnly).instances()).isNotEmpty();
      assertThat(onnx.checkRaw(model, 250, new double[2][2000]).label()).isEmpty();
      assertThat(checked).anyMatch(prediction -> !prediction.events().isEmpty());
      assertThat(checked).anyMatch(prediction -> prediction.unusable().size() == 1);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "lpanet; ensemble=1; none,a,b",
        "lpanet; ensemble=1 crops=sliding aggregation=attention pad-seconds=5; none,a,a|b",
        "lpanet; ensemble=1 crops=peaks aggregation=max; none,a",
        "cnn; ensemble=1; none,a",
        "cnn-lstm; ensemble=1; none,a",
        "bioenet; validation=0.4; 10,20,30",
      })
  void otherSignals(String name, String settings, String labels) throws OrtException {
    try (Model model =
            Agreement.trainer(name, QUICK + settings)
                .train(ExportSignals.of(18, 400, labels.split(",")));
        Agreement onnx = new Agreement(model, folder, Export::onnxRaw)) {
      Random random = new Random(2);
      onnx.checkRaw(model, ExportSignals.RATE, ExportSignals.signal(1, 400, 1));
      onnx.checkRaw(model, 62.5, ExportSignals.signal(2, 9, 0));
      for (int seed = 0; seed < 5; seed++) {
        double[][] signal = ExportSignals.signal(seed, 300 + 400 * seed, seed % 3);
        onnx.checkRaw(model, 128, Dropouts.spoil(signal, 128, random));
      }
      assertThat(onnx.checkRaw(model, 100, Dropouts.twoValued(400, -9, 9)).label()).isEmpty();
      float[][][] signal = {Agreement.floats(ExportSignals.signal(1, 400, 1))};
      assertThatThrownBy(() -> onnx.run(Map.of("signal", signal, "rate", new float[] {0})))
          .hasMessageContaining("expected a rate above 0 Hz");
    }
  }
}
