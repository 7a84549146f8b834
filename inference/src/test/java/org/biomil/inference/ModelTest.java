package org.biomil.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Datasets;
import org.biomil.data.Features;
import org.biomil.data.Recording;
import org.biomil.data.Recordings;
import org.biomil.data.Segment;
import org.junit.jupiter.api.Test;

/** What a service relies on, tried on saved models. */
class ModelTest {
  private static final Path FIXTURES = Path.of("cli/src/test/fixtures/format-1");
  private static final Bag MUSCLE =
      Datasets.read(FIXTURES.resolve("muscles/data.csv")).bags().get(0);
  private static final Recording ECG = Recordings.open(FIXTURES.resolve("ecg/simulated.hea"));
  private static final double[] LEAD = ECG.read(0, 0, 3600);

  private static Model load(String name) {
    return Model.load(FIXTURES.resolve(name + ".biomil"));
  }

  /** The muscle with these of its columns, under upper-case names. */
  private static Bag columns(int... order) {
    Features all = MUSCLE.features();
    return MUSCLE.withContent(
        new Features(
            IntStream.of(order).mapToObj(c -> all.names().get(c).toUpperCase(Locale.ROOT)).toList(),
            Stream.of(all.rows())
                .map(row -> IntStream.of(order).mapToDouble(c -> row[c]).toArray())
                .toArray(double[][]::new)));
  }

  @Test
  void featuresAreFoundByNameAndAMissingOneIsNamed() {
    try (Model model = load("muscles/nddf")) {
      assertThat(model.predict(columns(7, 6, 5, 4, 3, 2, 1, 0)).probabilities())
          .isEqualTo(model.predict(MUSCLE).probabilities());
      assertThatThrownBy(() -> model.predict(columns(0, 1, 2, 3, 4, 5, 6)))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("jiggle");
      assertThatThrownBy(() -> model.predict(360, LEAD))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("feature vectors");
    }
  }

  @Test
  void aSignalGivesOneAnswerFromAFileFromMemoryAndUnderAnotherName() {
    try (Model model = load("ecg/lpanet")) {
      Map<String, Double> expected = model.predict(Bag.of("1", Segment.of(ECG))).probabilities();
      assertThat(model.predict(360, LEAD).probabilities()).isEqualTo(expected);
      Bag renamed =
          Bag.of(
              "1", Segment.of(Recording.of(List.of("flat", "chest"), 360, new double[3600], LEAD)));
      assertThat(model.withChannels("chest").predict(renamed).probabilities()).isEqualTo(expected);
      assertThatThrownBy(() -> model.predict(renamed))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("MLII");
    }
  }

  @Test
  void aFlatSignalGetsNoAnswer() {
    try (Model model = load("ecg/lpanet")) {
      Prediction flat = model.predict(360, new double[3600]);
      assertThat(flat.probabilities()).isEmpty();
      assertThat(flat.usableShare()).isZero();
    }
  }

  @Test
  void threadsThatShareAModelGetWhatOneThreadGets() {
    try (Model model = load("ecg/lpanet")) {
      IntFunction<Map<String, Double>> predict =
          i -> model.predict(360, Arrays.copyOfRange(LEAD, 100 * i, 3600)).probabilities();
      assertThat(IntStream.range(0, 12).parallel().mapToObj(predict).toList())
          .isEqualTo(IntStream.range(0, 12).mapToObj(predict).toList());
    }
  }

  @Test
  void closingAModelClosesItsViews() {
    Model model = load("ecg/lpanet");
    Model view = model.withChannels("chest");
    model.close();
    model.close();
    assertThatThrownBy(() -> view.predict(360, LEAD)).isInstanceOf(IllegalStateException.class);
  }
}
