package org.biomil.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.biomil.data.Annotation;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.data.Event;
import org.biomil.data.Segment;
import org.biomil.data.Span;
import org.biomil.data.simulate.EcgSimulator;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** The default {@code lpanet} on simulated ECG, after saving and loading. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class LpanetEcgTest {
  private Model model;
  private Dataset test;
  private Dataset otherRate;

  @BeforeAll
  void train(@TempDir Path folder) {
    EcgSimulator.defaults().seconds(100).rate(250).write(folder);
    EcgSimulator.defaults()
        .subjects(2)
        .seconds(300)
        .rate(500)
        .seed(2)
        .write(folder.resolve("other"));
    test = Datasets.read(folder.resolve("test.csv"));
    otherRate = Datasets.read(folder.resolve("other/manifest.csv"));
    Dataset strips = Datasets.read(folder.resolve("train.csv"));
    List<Bag> guarded =
        strips.bags().stream()
            .map(
                bag ->
                    bag.withBeats(
                        () -> {
                          throw new AssertionError("beat times reached training");
                        }))
            .toList();
    try (Model trained =
        Trainer.of("lpanet")
            .set("epochs", 6)
            .set("ensemble", 2)
            .train(Dataset.of("strips", guarded))) {
      trained.save(folder.resolve("model.biomil"));
    }
    model = Model.load(folder.resolve("model.biomil"));
  }

  @AfterAll
  void close() {
    model.close();
  }

  @Test
  void findsTheBeatsOfUnseenPatientsFromStripLabels() {
    assertThat(model.settings()).containsEntry("crops", "beats").containsEntry("epochs", "6");
    Evaluation evaluation = Evaluation.of(model, test);
    Map<String, Double> metrics = evaluation.metrics();
    assertThat(metrics.get("auc")).isGreaterThan(0.95);
    assertThat(metrics.get("event_f1")).isGreaterThan(0.8);
    assertThat(evaluation.predictions())
        .allMatch(p -> p.label().equals("V") != p.events().isEmpty());
  }

  @Test
  void streamsALongRecordingAtAnotherRateAndScoresEachBeatOnce() {
    Bag strip = otherRate.bags().get(0);
    Bag whole = strip.withContent(new Segment(strip.segment().recording(), 3, 300));
    Prediction prediction = model.predict(whole);
    List<Annotation> beats = whole.beats().orElseThrow();
    double[] peaks =
        prediction.instances().stream()
            .mapToDouble(i -> i.span().orElseThrow().end() - 0.448)
            .toArray();
    for (Annotation beat : beats.subList(1, beats.size() - 1)) {
      assertThat(Arrays.stream(peaks).filter(peak -> Math.abs(peak - beat.time()) < 0.15).count())
          .as("instances at %s", beat)
          .isEqualTo(1);
    }
    List<Annotation> ventricular = beats.stream().filter(beat -> beat.label().equals("V")).toList();
    List<Event> events = prediction.events();
    long hits =
        events.stream()
            .filter(e -> ventricular.stream().anyMatch(v -> Math.abs(v.time() - e.time()) < 0.08))
            .count();
    assertThat(2.0 * hits / (events.size() + ventricular.size())).isGreaterThan(0.8);
  }

  @Test
  void aStripScoresTheSameAloneAndAmongOthers() {
    List<Prediction> together = model.predict(test);
    for (int i = 0; i < test.size(); i += 17) {
      assertThat(model.predict(test.bags().get(i)).probabilities().get("V"))
          .isCloseTo(together.get(i).probabilities().get("V"), within(1e-5));
    }
  }

  @Test
  void aFlatLineIsUnusableAndHasNoEvents() {
    Prediction flat = model.predict(250, new double[250 * 30]);
    assertThat(flat.label()).isEmpty();
    assertThat(flat.events()).isEmpty();
    assertThat(flat.unusable()).containsExactly(new Span(0, 30));
  }
}
