package org.biomil.training.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.biomil.training.internal.report.Pages.texts;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.biomil.data.Annotation;
import org.biomil.data.Bag;
import org.biomil.data.Channel;
import org.biomil.data.Dataset;
import org.biomil.data.Event;
import org.biomil.data.Features;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.data.Span;
import org.biomil.inference.Model;
import org.biomil.inference.internal.Decision;
import org.biomil.inference.internal.Description;
import org.biomil.inference.internal.FittedModel;
import org.biomil.inference.internal.Inputs;
import org.biomil.inference.internal.Provenance;
import org.biomil.networks.internal.Network;
import org.biomil.networks.internal.Scores;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.statistics.LogSpace;
import org.biomil.training.Evaluation;
import org.biomil.training.Report;
import org.biomil.training.internal.metrics.Outcome;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.junit.jupiter.api.Test;

/** Reports of networks with scripted answers, which makes known values and large sizes cheap. */
class ScriptedReportTest {
  private static final int LIMIT = 5_000_000;
  private static final int DAY = 86_400;
  private static final Target.Classes BINARY = new Target.Classes(List.of("none", "V"), false);

  private record Scripted(Function<Bag, Scores> script) implements Network {
    @Override
    public List<Scores> score(List<Bag> bags) {
      return bags.stream().map(script).toList();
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

  /** A day of eight channels of noise, made as it is read. */
  private record Noise(String name) implements Recording {
    @Override
    public List<Channel> channels() {
      return IntStream.range(0, 8)
          .mapToObj(c -> new Channel("c" + c, "mV", 100, 100L * DAY))
          .toList();
    }

    @Override
    public double[] read(int channel, long from, int count) {
      return new SplittableRandom(from).doubles(count).toArray();
    }
  }

  /** The bag's log odds are the sum of its instances' first features. */
  private static Scores additive(Bag bag) {
    double[][] rows = bag.features().rows();
    return Scores.of(
        odds(Arrays.stream(rows).mapToDouble(row -> row[0]).sum()),
        Scores.Instances.of(Arrays.stream(rows).map(row -> odds(row[0])).toArray(double[][]::new)));
  }

  private static double[] odds(double logOdds) {
    return new double[] {LogSpace.sigmoid(-logOdds), LogSpace.sigmoid(logOdds)};
  }

  private static Bag bag(String id, String label, double... logOdds) {
    return Bag.of(
            id,
            new Features(
                List.of(),
                Arrays.stream(logOdds).mapToObj(z -> new double[] {z}).toArray(double[][]::new)))
        .withLabel(label);
  }

  private static Model model(Target target, Dataset data, Function<Bag, Scores> script) {
    Provenance provenance =
        new Provenance(
            "default",
            Map.of("normal-class", Pages.MARKUP),
            1,
            new Provenance.TrainingData("train.csv", "", 1, List.of(), List.of()),
            Map.of(),
            List.of());
    return new FittedModel(
        new Description("scripted", target, Inputs.of(data, List.of()), Decision.PLAIN, provenance),
        new Scripted(script));
  }

  /** The evaluation's page, after checking the size of it and of the predictions' page. */
  private static String bounded(Model model, Dataset data) {
    Evaluation evaluation = Evaluation.of(model, data);
    String html = Pages.html(Report.ofEvaluation(evaluation));
    for (String page :
        List.of(html, Pages.html(Report.ofPredictions(model, data, evaluation.predictions())))) {
      assertThat(page.getBytes(StandardCharsets.UTF_8).length).isLessThan(LIMIT);
      assertThat(texts(page, "i")).isEmpty();
      assertThat(page).doesNotContain("NaN");
    }
    return html;
  }

  @Test
  void contributionsAreTheTermsOfAnAdditiveModel() {
    Bag bag = bag("1", "V", 30, -1, 0.25, 12);
    Model model = model(BINARY, Dataset.of("bags", List.of(bag)), ScriptedReportTest::additive);
    assertThat(InstanceContributions.leaveOneOut(model, new Outcome(bag, model.predict(bag)), "V"))
        .containsExactly(new double[] {30, -1, 0.25, 12}, within(1e-9));
  }

  @Test
  void theSurestHitsAndEachKindOfMistakeComeFirst() {
    Dataset data =
        Dataset.of(
            "bags",
            List.of(
                bag("a", "V", 1),
                bag("b", "V", 3),
                bag("c", "V", -1),
                bag("d", "V", -5),
                bag("e", "none", 0.5),
                bag("f", "none", -9)));
    String html = bounded(model(BINARY, data, ScriptedReportTest::additive), data);
    assertThat(texts(html, "p").stream().filter(text -> text.startsWith("Id ")))
        .containsExactly("Id b", "Id a", "Id d", "Id e", "Id c");
  }

  @Test
  void subjectsGetWilsonsIntervalWorstFirst() {
    List<Bag> bags =
        IntStream.range(0, 20)
            .mapToObj(
                i -> bag("" + i, "V", i < 18 ? i + 1 : -i).withSubject(i < 10 ? "Ann" : "Bob"))
            .toList();
    Dataset data = Dataset.of("bags", bags);
    List<String> cells =
        texts(bounded(model(BINARY, data, ScriptedReportTest::additive), data), "td");
    // Wilson's interval is 0.4902 to 0.9433 for 8 of 10, and starts at 0.7225 for 10 of 10.
    assertThat(cells)
        .containsSubsequence(
            "Bob",
            "80.0%",
            "49.0% to 94.3%",
            "missed 2 of 10, 0 false alarms",
            "Ann",
            "100%",
            "72.2% to 100%");
  }

  @Test
  void multiLabelBagsAreCountedByLabel() {
    Dataset data =
        Dataset.of("bags", List.of(bag("1", "A|B", 2), bag("2", "none", -2), bag("3", "A", 1)));
    Function<Bag, Scores> both =
        bag -> {
          double p = LogSpace.sigmoid(bag.features().rows()[0][0]);
          return Scores.of(new double[] {p, p}, Scores.Instances.of(new double[][] {{p, p}}));
        };
    String html = bounded(model(new Target.Classes(List.of("A", "B"), true), data, both), data);
    assertThat(texts(html, "h1"))
        .containsExactly("The model gave the right set of labels for 2 of 3 bags");
    assertThat(texts(html, "td")).containsSequence("A", "2", "0", "0", "B", "1", "0", "1");
  }

  @Test
  void aHundredThousandBagsStaySmall() {
    Random random = new Random(1);
    String padding = "<".repeat(100);
    Dataset data =
        Dataset.of(
            "bags",
            IntStream.range(0, 100_000)
                .mapToObj(
                    i ->
                        bag(padding + i, i % 2 == 0 ? "none" : "V", random.nextGaussian() + i % 2)
                            .withSubject("s" + i / 10))
                .toList());
    assertThat(bounded(model(BINARY, data, ScriptedReportTest::additive), data))
        .contains("The first 100 of 10,000 rows");
  }

  @Test
  void aDayOfDetectionsStaysSmall() {
    Dataset data =
        Dataset.of("day", List.of(Bag.of("1", Segment.of(new Noise("day.edf"))).withLabel("V")));
    Model model = model(BINARY, data, bag -> day(odds(9), "V", i -> odds(3 * Math.sin(i))));
    assertThat(bounded(model, data)).contains("time in the recording (h)", "detections per 10 min");
  }

  @Test
  void aDayOfHeartbeatsStaysSmall() {
    List<Annotation> reference =
        IntStream.range(0, DAY).mapToObj(i -> new Annotation(i + 0.5, 0, "")).toList();
    Dataset data =
        Dataset.of(
            "day",
            List.of(Bag.of("1", Segment.of(new Noise("day.edf"))).withBeats(() -> reference)));
    Model model =
        model(
            new Target.Beats(),
            data,
            bag -> day(new double[] {60}, "beat", i -> new double[] {60 + Math.sin(i)}));
    assertThat(bounded(model, data)).contains("Bland-Altman plot");
  }

  @Test
  void aRecordingWithoutAnySignalSaysSo() {
    double[] gap = new double[2000];
    Arrays.fill(gap, Double.NaN);
    Bag bag =
        Bag.of("1", Segment.of(Recording.of(List.of("bed"), 20, gap)))
            .withBeats(() -> List.of(new Annotation(1, 0, "")));
    Dataset data = Dataset.of("empty", List.of(bag));
    Scores nothing =
        new Scores(
            new double[] {Double.NaN},
            Scores.Instances.of(new double[0][]),
            List.of(),
            List.of(new Span(0, 100)),
            Map.of());
    assertThat(texts(bounded(model(new Target.Beats(), data, any -> nothing), data), "h1"))
        .containsExactly("The model found too few beats to give a heart rate");
  }

  /** An instance and an event in every second, and an unusable stretch in every other minute. */
  private static Scores day(double[] bag, String label, Function<Integer, double[]> local) {
    double[] starts = IntStream.range(0, DAY).asDoubleStream().toArray();
    return new Scores(
        bag,
        new Scores.Instances(
            IntStream.range(0, DAY).boxed().map(local).toArray(double[][]::new),
            starts,
            Arrays.stream(starts).map(s -> s + 1).toArray(),
            new double[0],
            Map.of()),
        Arrays.stream(starts)
            .mapToObj(s -> new Event(s + 0.5 + 0.02 * Math.sin(s), label, 0.9))
            .toList(),
        IntStream.range(0, DAY / 120).mapToObj(i -> new Span(120 * i, 120 * i + 0.2)).toList(),
        Map.of());
  }
}
