package org.biomil.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.biomil.data.Bag;
import org.biomil.data.Datasets;
import org.biomil.data.Recording;
import org.biomil.data.Recordings;
import org.biomil.data.Segment;
import org.biomil.data.Span;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.biomil.inference.Predictions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** No model gives a verdict on dead signal, whichever family or release it is from. */
class UnusableSignalTest {
  private static final Path ECG = Path.of("cli/src/test/fixtures/format-1/ecg");
  @TempDir Path folder;

  static List<Path> signalModels() throws IOException {
    List<Path> models = new ArrayList<>();
    for (Path file : CompatibilityTest.models()) {
      if (Files.readString(file.resolveSibling("data.csv")).startsWith("file")) {
        models.add(file);
      }
    }
    return models;
  }

  @ParameterizedTest
  @MethodSource("signalModels")
  void deadSignalGetsNoPrediction(Path file) throws IOException {
    double[][] dead = new double[5][3600];
    Arrays.fill(dead[1], 2.5);
    Arrays.fill(dead[2], Double.NaN);
    Arrays.setAll(dead[3], i -> i < 100 ? Math.sin(i) : Double.NaN);
    Arrays.setAll(dead[4], i -> i / 140 % 2 == 0 ? 5 : -5);
    try (Model model = Model.load(file)) {
      List<Prediction> predictions = new ArrayList<>();
      for (double[] x : dead) {
        double[][] all = Collections.nCopies(model.channels().size(), x).toArray(double[][]::new);
        Prediction p = model.predict(360, all);
        assertThat(p.label()).isEmpty();
        assertThat(p.probabilities()).isEmpty();
        assertThat(List.of(p.value(), p.lower(), p.upper())).allMatch(v -> v.isNaN());
        assertThat(p.instances()).isEmpty();
        assertThat(p.events()).isEmpty();
        assertThat(p.usableShare()).isLessThan(0.05);
        predictions.add(p);
      }
      Predictions.write(predictions, folder.resolve("out.csv"));
      List<String> rows = Files.readAllLines(folder.resolve("out.csv"));
      assertThat(rows.get(0)).endsWith(",usable");
      model.classes().forEach(name -> assertThat(rows.get(0)).contains("p_" + name));
      assertThat(rows.get(1)).startsWith("1,,,").endsWith(",0");
    }
  }

  private static double[] ecg() {
    Recording recording = Recordings.open(ECG.resolve("simulated.hea"));
    return recording.read(0, 0, (int) recording.channels().get(0).samples());
  }

  private static double ecgRate() {
    return Recordings.open(ECG.resolve("simulated.hea")).channels().get(0).rate();
  }

  @Test
  void aDeadStretchDoesNotColourTheRest() {
    double[] live = ecg();
    double[] x = Arrays.copyOf(live, 3 * live.length);
    Arrays.fill(x, live.length, x.length, 10);
    double seconds = live.length / ecgRate();
    try (Model model = Model.load(ECG.resolve("lpanet.biomil"))) {
      Prediction whole = model.predict(ecgRate(), x);
      Recording alone = Recording.of(model.channels(), ecgRate(), live);
      Prediction part = model.predict(Bag.of("1", new Segment(alone, 0, seconds - 0.2)));
      part.probabilities()
          .forEach((c, p) -> assertThat(whole.probabilities().get(c)).isCloseTo(p, within(1e-9)));
      assertThat(whole.events()).isEqualTo(part.events());
      assertThat(whole.instances()).hasSameSizeAs(part.instances());
      assertThat(whole.unusable()).containsExactly(new Span(seconds - 0.2, 3 * seconds));
      assertThat(whole.usableShare()).isCloseTo((seconds - 0.2) / 3 / seconds, within(1e-9));
    }
  }

  @Test
  void aShortBagAndAWrongUnitAreNamed() {
    try (Model model = Model.load(ECG.resolve("lpanet.biomil"))) {
      model.predict(ecgRate(), Arrays.copyOf(ecg(), (int) (2 * ecgRate())));
      model.predict(ecgRate(), Arrays.stream(ecg()).map(v -> 1000 * v).toArray());
    }
    assertThat(Warnings.said())
        .anyMatch(w -> w.contains("far shorter than the training bags (2 s against 10 s)"))
        .anyMatch(w -> w.contains("amplitude of channel") && w.contains("unit"));
  }

  @Test
  void aGapOfMonthsIsSkipped() throws IOException {
    Files.copy(ECG.resolve("simulated.hea"), folder.resolve("simulated.hea"));
    Files.copy(ECG.resolve("simulated.dat"), folder.resolve("simulated.dat"));
    int samples = ecg().length;
    long gap = (long) (257 * 86_400 * ecgRate());
    String part = "simulated " + samples + "\n";
    String first = "long/3 2 " + ecgRate() + " " + (gap + 2L * samples) + "\n";
    int signals = Recordings.open(ECG.resolve("simulated.hea")).channels().size();
    Path header = folder.resolve("long.hea");
    Files.writeString(
        header, first.replace("/3 2", "/3 " + signals) + part + "~ " + gap + "\n" + part);
    try (Model model = Model.load(ECG.resolve("lpanet.biomil"))) {
      Prediction once = model.predict(ecgRate(), ecg());
      Prediction twice = model.predict(Bag.of("1", Segment.of(Recordings.open(header))));
      assertThat(twice.instances()).hasSize(2 * once.instances().size());
      assertThat(twice.label()).isEqualTo(once.label());
      assertThat(twice.unusable()).hasSize(1);
    }
  }

  /** Twelve bags of noise, loud or soft, then two flat ones. */
  private Path manifest() throws IOException {
    Random random = new Random(1);
    List<String> rows = new ArrayList<>(List.of("file,label"));
    for (int b = 0; b < 14; b++) {
      double gain = b >= 12 ? 0 : b % 2 == 0 ? 1 : 3;
      List<String> lines = new ArrayList<>(List.of("time,x"));
      IntStream.range(0, 200)
          .forEach(i -> lines.add(i / 50.0 + "," + gain * random.nextGaussian()));
      Files.write(folder.resolve(b + ".csv"), lines);
      rows.add(b + ".csv," + (b % 2 == 0 ? "normal" : "loud"));
    }
    return Files.write(folder.resolve("data.csv"), rows);
  }

  @Test
  void trainingLeavesDeadBagsOutAndEvaluationCountsThemApart() throws IOException {
    Path data = manifest();
    Path model = folder.resolve("m.biomil");
    Path report = folder.resolve("report.html");
    Cli.ok("train", "--model", "cnn", "--data", data, "--set", "epochs=1", "--out", model);
    assertThat(Warnings.said()).anyMatch(w -> w.startsWith("leaving out 2 of 14 training bags"));

    JsonNode json = Cli.ok("evaluate", model, "--data", data, "--json", "--report", report).json();
    assertThat(json.at("/metrics/unusable_bags").asInt()).isEqualTo(2);
    int counted = 0;
    for (JsonNode row : json.get("confusion")) {
      counted += row.get("normal").asInt() + row.get("loud").asInt();
    }
    assertThat(counted).isEqualTo(12);
    int right =
        json.at("/confusion/loud/loud").asInt() + json.at("/confusion/normal/normal").asInt();
    assertThat(json.at("/metrics/accuracy").asDouble()).isEqualTo(right / 12.0);
    assertThat(Files.readString(report)).contains("no answer for 2 of 14");

    Path out = folder.resolve("out.csv");
    Cli.ok("predict", model, folder.resolve("13.csv"), "--out", out, "--report", report);
    assertThat(Files.readString(report)).contains("too little usable signal");
    Cli.ok(
        "compare",
        "--model",
        "cnn",
        "--set",
        "epochs=1",
        "--folds",
        2,
        "--data",
        data,
        "--report",
        report);
    assertThat(Files.readString(report)).contains("no answer for 2 of 14");

    try (Model loaded = Model.load(model)) {
      Segment live = Datasets.read(data).bags().get(0).segment();
      loaded.predict(
          50, Arrays.stream(live.recording().read(0, 0, 200)).map(v -> v / 1000).toArray());
    }
    assertThat(Warnings.said()).anyMatch(w -> w.contains("amplitude of channel x"));
  }
}
