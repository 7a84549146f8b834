package org.biomil.training.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.biomil.data.Annotation;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Event;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.data.internal.quality.SignalProfile;
import org.biomil.inference.Model;
import org.biomil.inference.internal.ChannelInputs;
import org.biomil.inference.internal.Decision;
import org.biomil.inference.internal.Description;
import org.biomil.inference.internal.FittedModel;
import org.biomil.inference.internal.ModelSummary;
import org.biomil.inference.internal.Provenance;
import org.biomil.networks.internal.Concentration;
import org.biomil.networks.internal.Network;
import org.biomil.networks.internal.Scores;
import org.biomil.networks.internal.Target;
import org.biomil.training.Evaluation;
import org.biomil.training.Report;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.junit.jupiter.api.Test;

/** Events and episodes against reference annotations, with a network that follows a script. */
class EpisodeEvaluationTest {
  private static final Map<String, List<String>> A_IS_AFIB = Map.of("A", List.of("AFIB"));
  private static final List<Annotation> RHYTHMS =
      List.of(
          new Annotation(0, 100, "N"),
          new Annotation(100, 200, "AFIB"),
          new Annotation(300, 200, "N"),
          new Annotation(500, 50, "AFIB"),
          new Annotation(550, 50, "N"));

  /** Two pieces of the first reference episode, and 20 s where there is none. */
  private static final DoublePredicate FOUND =
      t -> (t > 100 && t < 180) || (t > 220 && t < 300) || (t > 400 && t < 420);

  private final double[] samples = new Random(1).doubles(60_000).toArray();
  private final Recording recording = Recording.of(List.of("x"), 100, samples);

  /** One instance a second, which is of the class {@code A} where {@code found} says so. */
  private record Scripted(DoublePredicate found, Map<String, Concentration> concentrations)
      implements Network {
    @Override
    public List<Scores> score(List<Bag> bags) {
      return bags.stream().map(bag -> score(bag.segment())).toList();
    }

    private Scores score(Segment segment) {
      double[] times =
          DoubleStream.iterate(segment.start() + 0.5, t -> t < segment.end(), t -> t + 1).toArray();
      Scores.Instances instances =
          new Scores.Instances(
              Arrays.stream(times).mapToObj(t -> row(found.test(t))).toArray(double[][]::new),
              Arrays.stream(times).map(t -> t - 0.5).toArray(),
              Arrays.stream(times).map(t -> t + 0.5).toArray(),
              new double[0],
              Map.of());
      List<Event> events =
          Arrays.stream(times).mapToObj(t -> new Event(t, "A", row(found.test(t))[1])).toList();
      return new Scores(
          row(Arrays.stream(times).anyMatch(found)), instances, events, List.of(), Map.of());
    }

    private static double[] row(boolean found) {
      return found ? new double[] {0.01, 0.99} : new double[] {0.99, 0.01};
    }

    @Override
    public List<ComputationGraph> graphs() {
      return List.of();
    }

    @Override
    public Record state() {
      return this;
    }
  }

  private static Model model(boolean state, DoublePredicate found) {
    Provenance.TrainingData none = new Provenance.TrainingData("t", "", 1, List.of(), List.of());
    return new FittedModel(
        new Description(
            "scripted",
            new Target.Classes(List.of("none", "A"), false),
            new ChannelInputs(List.of("x"), List.of(""), new SignalProfile(10, List.of())),
            Decision.PLAIN,
            new Provenance("default", Map.of(), 1, none, Map.of(), List.of())),
        new Scripted(found, state ? Map.of("A", new Concentration(true, 0.8)) : Map.of()));
  }

  /** Beats {@code A} and {@code E} occur, but have nothing to do with the class. */
  private Bag bag(double start, double end, List<Annotation> episodes) {
    return Bag.of("" + start, new Segment(recording, start, end))
        .withBeats(() -> List.of(new Annotation(35, 0, "A"), new Annotation(125, 0, "E")))
        .withEpisodes(() -> episodes);
  }

  private Dataset whole() {
    return Dataset.of("whole", List.of(bag(0, 600, RHYTHMS)));
  }

  private Dataset strips(List<Annotation> episodes, DoublePredicate positive) {
    return Dataset.of(
        "strips",
        IntStream.range(0, 60)
            .mapToObj(
                s ->
                    bag(10 * s, 10 * s + 10, episodes)
                        .withLabel(positive.test(10 * s + 5) ? "A" : "none"))
            .toList());
  }

  private static boolean fibrillates(double time) {
    return (time > 100 && time < 300) || (time > 500 && time < 550);
  }

  private static void assertFigures(Evaluation evaluation) {
    Map<String, Double> metrics = evaluation.metrics();
    assertThat(metrics.get("episode_seconds_sensitivity")).isCloseTo(160 / 250.0, within(1e-9));
    assertThat(metrics.get("episode_seconds_precision")).isCloseTo(160 / 180.0, within(1e-9));
    assertThat(metrics)
        .containsEntry("episode_sensitivity", 1 / 2.0)
        .containsEntry("episode_precision", 1 / 3.0)
        .doesNotContainKey("event_f1");
    assertThat(evaluation.referenceLabels()).isEqualTo(A_IS_AFIB);
  }

  @Test
  void wholeRecordingsWithoutLabelsAreScoredAgainstTheNamedRhythm() {
    for (boolean state : new boolean[] {true, false}) {
      Evaluation evaluation = Evaluation.of(model(state, FOUND), whole(), A_IS_AFIB);
      assertFigures(evaluation);
      assertThat(evaluation.confusion()).isEmpty();
      assertThat(Pages.html(Report.ofEvaluation(evaluation)))
          .contains("found 64.0% of the time", "episodes of “A”", "41.7%");
    }
  }

  @Test
  void episodesAreJoinedAcrossStripsWhoseLabelsTellTheRhythm() {
    Dataset strips = strips(RHYTHMS, EpisodeEvaluationTest::fibrillates);
    assertFigures(Evaluation.of(model(true, FOUND), strips));
    assertFigures(Evaluation.of(model(false, FOUND), strips));
  }

  @Test
  void beatsThatDoNotBelongToTheClassAreNeverScoredAgainst() {
    Evaluation evaluation =
        Evaluation.of(model(false, FOUND), strips(List.of(), EpisodeEvaluationTest::fibrillates));
    assertThat(evaluation.referenceLabels()).isEmpty();
    assertThat(evaluation.metrics().keySet()).noneMatch(key -> key.matches("(event|episode)_.*"));
    assertThatThrownBy(() -> Evaluation.of(model(false, FOUND), whole()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("--reference-label A=LABEL", "AFIB");
    assertThatThrownBy(() -> Evaluation.of(model(true, FOUND), whole(), Map.of("AF", List.of("x"))))
        .hasMessageContaining("'AF'");
  }

  @Test
  void aDetectionInOrNearAnEventThatLastsFindsItOnce() {
    List<Annotation> spindles =
        List.of(
            new Annotation(11, 2, "spindle"),
            new Annotation(24.7, 1, "spindle"),
            new Annotation(44.8, 1, "spindle"));
    Model model = model(false, t -> List.of(11.5, 12.5, 24.5, 44.5).contains(t));
    assertThat(Evaluation.of(model, strips(spindles, t -> t == 15 || t == 25 || t == 45)).metrics())
        .containsEntry("event_sensitivity", 2 / 3.0)
        .containsEntry("event_precision", 2 / 4.0);
  }

  @Test
  void unusableTimeCountsNeitherForNorAgainst() {
    Arrays.fill(samples, 50_000, 60_000, Double.NaN);
    assertThat(Evaluation.of(model(true, FOUND), whole(), A_IS_AFIB).metrics())
        .containsEntry("episode_seconds_sensitivity", 160 / 200.0)
        .containsEntry("usable_share", 5 / 6.0);
  }

  @Test
  void summariesAndPagesSayWhichClassesAreStates() {
    Model model = model(true, FOUND);
    assertThat(ModelSummary.of(FittedModel.of(model)).get("concentration").toString())
        .contains("class=A", "kind=state", "0.8");
    assertThat(Pages.html(Report.ofModel(model))).contains("States and events", "80.0%");
    assertThat(Pages.html(Report.ofPredictions(model, whole(), model.predict(whole()))))
        .contains("Burden of “A”", "30.0%", "States and events");
  }
}
