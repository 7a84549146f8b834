package org.biomil.inference.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.biomil.data.Episode;
import org.biomil.data.Event;
import org.biomil.data.Span;
import org.biomil.inference.Prediction;
import org.biomil.inference.Predictions;
import org.biomil.networks.internal.Concentration;
import org.biomil.networks.internal.Scores;
import org.biomil.networks.internal.Target;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Episodes and burdens from scripted instances: one of half a second in each second. */
class EpisodeFinderTest {
  private static final Target.Classes TWO = new Target.Classes(List.of("none", "a"), false);
  private static final Concentration STATE = new Concentration(true, 0.9);
  private final Random random = new Random(3);

  private static Prediction predict(
      Target.Classes classes,
      Decision decision,
      Map<String, Concentration> kinds,
      double seconds,
      List<Span> unusable,
      DoubleFunction<double[]> scores) {
    double[] times =
        DoubleStream.iterate(0.5, t -> t < seconds, t -> t + 1)
            .filter(t -> unusable.stream().noneMatch(span -> span.contains(t)))
            .toArray();
    double[][] rows = DoubleStream.of(times).mapToObj(scores).toArray(double[][]::new);
    Scores.Instances instances =
        new Scores.Instances(
            rows,
            DoubleStream.of(times).map(t -> t - 0.25).toArray(),
            DoubleStream.of(times).map(t -> t + 0.25).toArray(),
            new double[0],
            Map.of());
    List<Event> events =
        DoubleStream.of(times).mapToObj(t -> new Event(t, "a", scores.apply(t)[1])).toList();
    return new ScoredBag(
        "1",
        classes,
        decision,
        new Scores(rows[0], instances, events, unusable, Map.of()),
        new SignalContext(new Span(0, seconds), 30, kinds));
  }

  private static Prediction state(double seconds, List<Span> unusable, DoubleUnaryOperator p) {
    return predict(TWO, Decision.PLAIN, Map.of("a", STATE), seconds, unusable, t -> row(p, t));
  }

  private static double[] row(DoubleUnaryOperator p, double time) {
    double own = p.applyAsDouble(time);
    return new double[] {1 - own, own};
  }

  @Test
  void noisyEvidenceOfAStateMakesOneEpisode() {
    Prediction p =
        state(
            3600,
            List.of(),
            t -> (t > 600 && t < 1500) == (random.nextDouble() < 0.88) ? 0.95 : 0.05);
    assertThat(p.episodes()).hasSize(1);
    assertThat(p.episodes().get(0).start()).isCloseTo(600, within(5.0));
    assertThat(p.episodes().get(0).end()).isCloseTo(1500, within(5.0));
    assertThat(p.burden().get("a")).isCloseTo(0.25, within(0.003));
    assertThat(p.events()).isEmpty();
  }

  @Test
  void aScoreThatHoversAtTheThresholdDoesNotFlicker() {
    Prediction p = state(900, List.of(), t -> t < 100 ? 0.9 : 0.5 + 0.08 * Math.sin(t / 10));
    assertThat(p.episodes()).hasSize(1);
  }

  @Test
  void noEpisodeCrossesUnusableTimeAndBurdenIgnoresIt(@TempDir Path folder) throws IOException {
    Prediction p = state(100, List.of(new Span(40, 42)), t -> 0.75);
    assertThat(p.episodes())
        .containsExactly(new Episode(0, 40, "a", 0.75), new Episode(42, 100, "a", 0.75));
    Predictions.write(List.of(p), folder.resolve("bags.csv"));
    assertThat(Files.readAllLines(folder.resolve("bags.csv")))
        .containsExactly("id,prediction,p_none,p_a,burden_a_share,usable", "1,a,0.25,0.75,1,0.98");
    Predictions.writeEpisodes(List.of(p), folder.resolve("episodes.csv"));
    assertThat(Files.readAllLines(folder.resolve("episodes.csv")))
        .containsExactly("id,start,end,label,score", "1,0,40,a,0.75", "1,42,100,a,0.75");
  }

  @Test
  void aBagShorterThanTheShortestEpisodeStillHasOne() {
    assertThat(state(4, List.of(), t -> 0.75).episodes())
        .containsExactly(new Episode(0, 4, "a", 0.75));
  }

  @Test
  void eventsMakeBriefEpisodesAndAreCountedPerHour() {
    List<Double> times = List.of(10.5, 50.5, 51.5, 53.5);
    Prediction p =
        predict(
            TWO,
            new Decision(1, 0, 0.2),
            Map.of(),
            1800,
            List.of(),
            t -> row(s -> times.contains(s) ? 0.25 : 0.01, t));
    assertThat(p.burden()).containsEntry("a", 8.0);
    assertThat(p.episodes())
        .containsExactly(
            new Episode(10.25, 10.75, "a", 0.25), new Episode(50.25, 53.75, "a", 0.25));
  }

  @Test
  void exclusiveStatesNeverOverlapAndFindingsOfOtherModelsMay() {
    Map<String, Concentration> kinds = Map.of("a", STATE, "b", STATE);
    Target.Classes three = new Target.Classes(List.of("none", "a", "b"), false);
    DoubleFunction<double[]> wandering =
        t -> {
          double[] row = {0.01, 0.01, 0.01};
          row[new Random((long) (t / 7) * 7919).ints(0, 3).skip(3).findFirst().orElseThrow()] =
              0.98;
          return row;
        };
    List<Episode> all =
        predict(three, Decision.PLAIN, kinds, 9000, List.of(), wandering).episodes();
    assertThat(all).hasSizeGreaterThan(50);
    for (int e = 1; e < all.size(); e++) {
      assertThat(all.get(e).start()).isGreaterThanOrEqualTo(all.get(e - 1).end());
    }
    Target.Classes both = new Target.Classes(List.of("a", "b"), true);
    assertThat(
            predict(both, Decision.PLAIN, kinds, 60, List.of(), t -> new double[] {0.9, 0.8})
                .burden())
        .isEqualTo(Map.of("a", 1.0, "b", 1.0));
  }
}
