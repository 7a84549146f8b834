package org.biomil.training;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Features;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every family that takes bag tables fits, saves and loads whatever the table's shape and rank. */
class TableShapesTest {
  private static final int BAGS = 8;
  private static final int ROUNDS = Integer.getInteger("biomil.test.rounds", 1);

  @TempDir Path folder;

  private enum Flaw {
    NONE,
    CONSTANT_COLUMNS,
    DUPLICATE_COLUMNS,
    DUPLICATE_ROWS,
    ALL_CONSTANT
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mil",
        "nddf",
        "bif",
        "bif:kde",
        "bif:copula",
        "fib",
        "fib:qda",
        "fib:logistic",
        "dl-fumi",
        "em-dd"
      })
  void anyShapeGivesProbabilities(String name) {
    Random random = new Random(name.hashCode());
    for (int trial = 0; trial < ROUNDS * Flaw.values().length; trial++) {
      Flaw flaw = Flaw.values()[trial % Flaw.values().length];
      int rows = 1 + random.nextInt(5);
      int width =
          random.nextInt(4) == 0 ? 1 + random.nextInt(3) : BAGS * rows - 2 + random.nextInt(9);
      String pca = List.of("none", "auto", "0.99", "1000").get(random.nextInt(4));
      Dataset data = table(random, rows, width, flaw);
      Trainer trainer = Trainer.of(name).set("pca", pca).set("whiten", random.nextBoolean());
      trainer = name.equals("mil") ? trainer.set("epochs", 2).set("kernel-share", 0) : trainer;
      String what = "%s bags of %s x %s, %s, pca=%s".formatted(BAGS, rows, width, flaw, pca);
      try (Model model = trainer.train(data)) {
        List<Map<String, Double>> found = probabilities(model, data);
        found.forEach(
            p -> assertThat(p.values()).as(what).hasSize(2).allMatch(v -> v >= 0 && v <= 1));
        model.save(folder.resolve("model"));
        try (Model loaded = Model.load(folder.resolve("model"))) {
          assertThat(probabilities(loaded, data)).as(what).isEqualTo(found);
        }
      } catch (RuntimeException e) {
        throw new AssertionError(what, e);
      }
    }
  }

  private static List<Map<String, Double>> probabilities(Model model, Dataset data) {
    return model.predict(data).stream().map(Prediction::probabilities).toList();
  }

  private static Dataset table(Random random, int rows, int width, Flaw flaw) {
    List<String> names = IntStream.range(0, width).mapToObj(f -> "f" + f).toList();
    double[][] few = {random.doubles(width).toArray(), random.doubles(width).toArray()};
    List<Bag> bags = new ArrayList<>();
    for (int b = 0; b < BAGS; b++) {
      double[][] x = new double[rows][width];
      for (double[] row : x) {
        double[] fresh = random.doubles(width).toArray();
        double[] repeated = few[random.nextInt(1 + b % 2)];
        Arrays.setAll(
            row,
            f ->
                switch (flaw) {
                  case NONE -> fresh[f];
                  case CONSTANT_COLUMNS -> f % 2 == 1 ? f - 1 : fresh[f];
                  case DUPLICATE_COLUMNS -> fresh[f % 2];
                  case DUPLICATE_ROWS -> repeated[f];
                  case ALL_CONSTANT -> 3;
                });
      }
      bags.add(Bag.of("b" + b, new Features(names, x)).withLabel(b % 2 == 1 ? "sick" : "normal"));
    }
    return Dataset.of("shapes", bags);
  }
}
