package org.biomil.training.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.biomil.training.internal.report.Pages.MARKUP;
import static org.biomil.training.internal.report.Pages.texts;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.biomil.data.BadInputException;
import org.biomil.data.Dataset;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.biomil.inference.internal.FittedModel;
import org.biomil.networks.internal.GradeNetwork;
import org.biomil.training.Evaluation;
import org.biomil.training.Report;
import org.biomil.training.Trainer;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Element;

class ReportTest {
  private static final Dataset TRAINING = Pages.data(Pages::table, 40, 1);
  private static final Dataset TEST = Pages.data(Pages::table, 40, 2);

  @Test
  void sectionsFollowFromTheTarget() {
    assertHeadings(
        "table evaluation",
        "Most confident hits",
        "Worst mistakes",
        "Confusion matrix",
        "ROC curve",
        "Precision and recall",
        "Calibration",
        "By subject",
        "All figures");
    assertHeadings(
        "table predictions",
        "How sure the model is",
        "Most confident findings",
        "Closest calls",
        "Answers");
    assertHeadings("signal model", "Learning curves", "Settings");
    assertHeadings("grades model", "Learning curves", "Distribution");
    assertHeadings(
        "grades evaluation",
        "Estimate against grade",
        "Distribution",
        "Feature space",
        "Worst mistakes",
        "By subject");
    assertHeadings("grades predictions", "Distribution", "Feature space", "Extremes");
    assertHeadings("beats model", "Learned beat shapes");
    assertHeadings(
        "beats evaluation",
        "Heart rate over time",
        "Bland-Altman plot",
        "Learned beat shapes",
        "By subject");
    assertHeadings("beats predictions", "Over time", "Extremes");
    assertHeadings("comparison", "Results", "Tests", "ROC curve", "Settings of bif");
    assertHeadings("tuning", "The search", "Each setting", "Trials", "Best settings");
    assertThat(Pages.all().get("table evaluation"))
        .contains("contribution: ")
        .doesNotContain("Bland");
    assertThat(Pages.all().get("signal evaluation"))
        .contains("local probability of", "time in the recording (s)");
    assertThat(Pages.all().get("grades evaluation"))
        .contains("restored from the training labels")
        .doesNotContain("ROC");
  }

  private static void assertHeadings(String page, String... expected) {
    String html = Pages.all().get(page);
    List<String> headings =
        Pages.elements(html, "*").stream()
            .filter(e -> e.getTagName().matches("h[23]"))
            .map(Element::getTextContent)
            .toList();
    assertThat(headings).as(page).contains(expected).contains("Provenance");
  }

  @Test
  void usersTextStaysTextAndNothingIsFetched() {
    Pages.all()
        .forEach(
            (name, html) -> {
              assertThat(Pages.elements(html, "*"))
                  .as(name)
                  .extracting(Element::getTagName)
                  .doesNotContain("i", "script", "img", "link");
              assertThat(texts(html, "body").get(0))
                  .as(name)
                  .contains("data" + MARKUP + ".csv", "not a medical device");
              assertThat(html)
                  .as(name)
                  .doesNotContain("http:", "https:", "url(", "src=", "/private", "NaN", "Infinity");
            });
    assertThat(texts(Pages.all().get("signal evaluation"), "body").get(0))
        .contains("id" + MARKUP, "subject" + MARKUP, "lead" + MARKUP, "spike" + MARKUP);
  }

  @Test
  void theHeadlineStatesTheConfusionMatrix() {
    try (Model model = Trainer.of("nddf").train(TRAINING)) {
      Evaluation evaluation = Evaluation.of(model, TEST);
      String ill = "ill" + MARKUP;
      Map<String, Map<String, Integer>> confusion = evaluation.confusion();
      String html = Pages.html(Report.ofEvaluation(evaluation));
      assertThat(texts(html, "h1").get(0))
          .startsWith(
              "The model found "
                  + confusion.get(ill).get(ill)
                  + " of 20 bags labelled “"
                  + ill
                  + "”, with "
                  + confusion.get("normal").get(ill)
                  + " false alarm")
          .endsWith("among the other 20");
      assertThat(html).doesNotContain("Overlap with the training data");
      assertThat(
              texts(Pages.html(Report.ofEvaluation(Evaluation.of(model, TEST.select(0)))), "h1")
                  .get(0))
          .contains("in 1 bag, none of which");
    }
  }

  @Test
  void overlapIsTheFirstThingAfterTheHeadline() {
    try (Model model = Trainer.of("nddf").train(TRAINING)) {
      String html = Pages.html(Report.ofEvaluation(Evaluation.of(model, TRAINING)));
      assertThat(Pages.elements(html, "h1").get(0).getNextSibling().getTextContent())
          .startsWith(
              "Overlap with the training data. 6 test subjects were also in the training data");
      assertThat(html).doesNotContain("no overlap");
    }
  }

  @Test
  void theLocaleChangesNothing() {
    Locale before = Locale.getDefault();
    try (Model model = Trainer.of("nddf").train(TRAINING)) {
      Evaluation evaluation = Evaluation.of(model, TEST);
      String expected = Pages.html(Report.ofEvaluation(evaluation));
      Locale.setDefault(Locale.forLanguageTag("tr-TR-u-nu-arab"));
      assertThat(Pages.html(Report.ofEvaluation(evaluation))).isEqualTo(expected);
    } finally {
      Locale.setDefault(before);
    }
  }

  @Test
  void predictionsOfOtherBagsAreRefused() {
    try (Model model = Trainer.of("nddf").train(TRAINING)) {
      List<Prediction> predictions = model.predict(TEST.select(0, 1));
      assertThatThrownBy(() -> Report.ofPredictions(model, TEST, predictions))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("40 bags");
      assertThatThrownBy(() -> Report.ofPredictions(model, TEST.select(1, 0), predictions))
          .isInstanceOf(BadInputException.class);
    }
  }

  @Test
  void bioeNetsEstimateIsLinearInTheFeaturesThatArePlotted() {
    Dataset data = Pages.data(Pages::tones, 36, 1);
    Trainer trainer =
        Trainer.of("bioenet")
            .set("match-quantiles", false)
            .set("epochs", 10)
            .set("maps", "4,3")
            .set("window-samples", 300)
            .set("validation", 0);
    try (Model model = trainer.train(data)) {
      double[][] features =
          FittedModel.of(model)
              .withNetwork(network -> ((GradeNetwork) network).features(data.bags()));
      double[] estimates = model.predict(data).stream().mapToDouble(Prediction::value).toArray();
      int[] unclamped =
          IntStream.range(0, 36).filter(i -> Math.abs(estimates[i] - 2) < 1.5).toArray();
      OLSMultipleLinearRegression line = new OLSMultipleLinearRegression();
      line.newSampleData(
          Arrays.stream(unclamped).mapToDouble(i -> estimates[i]).toArray(),
          Arrays.stream(unclamped).mapToObj(i -> features[i]).toArray(double[][]::new));
      assertThat(unclamped).hasSizeGreaterThan(15);
      assertThat(line.calculateRSquared()).isCloseTo(1, within(1e-6));
      assertThat(
              FittedModel.of(model)
                  .<List<Integer>>withNetwork(network -> ((GradeNetwork) network).gradeCounts()))
          .containsExactly(12, 12, 12);
    }
  }
}
