package org.biomil.training.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ai.onnxruntime.OrtException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.aggregation.Aggregators;
import org.biomil.data.Dataset;
import org.biomil.data.Recording;
import org.biomil.data.Recordings;
import org.biomil.data.SharedData;
import org.biomil.data.Windows;
import org.biomil.inference.Export;
import org.biomil.inference.Model;
import org.biomil.inference.OnnxInputs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class LpanetExportTest {
  private static final String QUICK = "epochs=2 batch-size=6 learning-rate=0.03 ensemble=1 ";
  private static final String SMALL =
      QUICK + "conv-maps=3,4 conv-widths=5,3 conv-strides=2,1 conv-pools=2,3 hidden=5 ";

  @TempDir Path folder;

  static List<String> rules() {
    return Aggregators.names();
  }

  @ParameterizedTest
  @MethodSource("rules")
  void everyRuleInBothModes(String rule) throws OrtException {
    check("lpanet", "crops=features aggregation=" + rule, "none,a", 211, 700);
    check("lpanet", "crops=sliding aggregation=" + rule, "none,a", 211, 700);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "lpanet; crops=features crop-width=36 ensemble=3 aggregation=attention low-cut=1 high-cut=30; none,a",
        "lpanet; crops=features mean-difference=true residual=true recurrence=matrix; none,a,b",
        "lpanet; crops=sliding last-crop=false readout=flatten pad-seconds=5 normalization=z-score; none,a",
        "lpanet; crops=consecutive readout=average replication=0.5 offset=0.3 test-offsets=3; none,a,a|b",
        "lpanet; crops=count crop-count=3 readout=pyramid maps=2 ensemble=2; none,a,a|b",
        "lpanet; ensemble=2 decimation=2 bands=3; none,a,b",
        "lpanet; ensemble=2 crop-width=24 pad-seconds=5; none,a,a|b",
        "lpanet; bands=0 offset=0.3 test-offsets=2; none,a",
        "cnn; readout=flatten; none,a",
        "cnn; ensemble=2; none,a,b",
        "cnn-lstm; rate=80; none,a",
      })
  void everyWayToCrop(String name, String settings, String labels) throws OrtException {
    check(name, settings, labels, 400, 211, 1033, 31, 7);
  }

  @Test
  void cropsAtPeaksAreMadeFromTheMetadata() throws OrtException {
    try (Model model =
            Agreement.trainer("lpanet", SMALL + "crops=peaks aggregation=noisy-or")
                .train(ExportSignals.of(12, 400, "none", "a"));
        Agreement onnx = new Agreement(model, folder)) {
      for (int length : new int[] {150, 400, 1300}) {
        double[][] signal = ExportSignals.signal(5, length, 1);
        signal[0][40] = Double.NaN;
        onnx.check(
            OnnxInputs.of(onnx.metadata(), ExportSignals.RATE, signal),
            List.of(model.predict(ExportSignals.RATE, signal)));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "lpanet, ensemble=2",
    "lpanet, crops=features",
    "lpanet:paper, ensemble=1",
    "cnn:paper, ensemble=1",
    "cnn-lstm:paper, ensemble=1"
  })
  void realStripsOfSeveralLengths(String name, String settings) throws OrtException {
    Path mitdb = SharedData.path("mitdb");
    Dataset all =
        Windows.ofSeconds(10)
            .labelFrom("atr:V")
            .write(
                List.of(mitdb.resolve("106.hea"), mitdb.resolve("119.hea")),
                folder.resolve("strips.csv"));
    Dataset strips = all.select(IntStream.range(0, 36).map(i -> 10 * i).toArray());
    Recording unseen = Recordings.open(mitdb.resolve("200.hea"));
    try (Model model =
            Agreement.trainer(name, QUICK + "learning-rate=0.005 validation=0.5 " + settings)
                .channels("MLII")
                .train(strips);
        Agreement onnx = new Agreement(model, folder)) {
      for (int seconds : new int[] {4, 10, 47}) {
        double[] lead =
            Arrays.stream(unseen.read(0, 36_000, 360 * seconds)).map(v -> (float) v).toArray();
        onnx.check(OnnxInputs.of(onnx.metadata(), 360, lead), List.of(model.predict(360, lead)));
      }
    }
  }

  @Test
  void cropsOfDifferentSizesAreRefusedByName() {
    try (Model model =
        Agreement.trainer("lpanet", SMALL + "crops=cycles")
            .train(ExportSignals.of(12, 400, "none", "a"))) {
      assertThatThrownBy(() -> Export.onnx(model, folder.resolve("x.onnx")))
          .hasMessageContaining("crops=cycles");
      assertThat(folder).isEmptyDirectory();
    }
  }

  private void check(String name, String settings, String labels, int... lengths)
      throws OrtException {
    try (Model model =
            Agreement.trainer(name, SMALL + settings)
                .train(ExportSignals.of(12, 400, labels.split(",")));
        Agreement onnx = new Agreement(model, folder)) {
      ExportSignals.check(model, onnx, lengths);
    }
  }
}
