package org.biomil.training.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.data.internal.splits.Split;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a recipe makes of its data, before any training. */
class RecipeTest {
  private static Bag bag(int id, String label, String... channels) {
    Random random = new Random(id);
    double[][] samples = new double[channels.length][];
    Arrays.setAll(samples, c -> random.doubles(200).toArray());
    return Bag.of("b" + id, Segment.of(Recording.of(List.of(channels), 100, samples)))
        .withLabel(label)
        .withSubject("s" + id);
  }

  /** One subject for each label. */
  private static Dataset data(String labels) {
    List<Bag> bags = new ArrayList<>();
    for (String label : labels.split(" ", -1)) {
      bags.add(bag(bags.size(), label, "x"));
    }
    return Dataset.of("noise", bags);
  }

  private static List<Split> splits(String model, Dataset data) {
    Recipe recipe = Recipe.of(model);
    return Validation.splits(data.bags(), recipe.target(data), recipe.protocol(), 1);
  }

  @Test
  void aWrittenConfigKeepsTheDefaultsThatFollowFromTheData(@TempDir Path folder) {
    List<Bag> bags = data("normal burst").bags();
    Recipe tuned = Recipe.of("lpanet").set("hidden", "20");
    Path file = folder.resolve("best.yaml");
    ConfigFile.write(file, tuned);
    assertThat(ConfigFile.read(file).applyTo(Recipe.of("lpanet")).suitedTo(bags).settings())
        .containsEntry("hidden", "20")
        .isEqualTo(tuned.suitedTo(bags).settings());
  }

  @Test
  void autoLeavesTheChoiceToTheDataAndOtherValuesDoNot() {
    Recipe recipe = Recipe.of("lpanet").set("crops", "auto").set("epochs", "3");
    assertThat(recipe.suitedTo(data("normal burst").bags()).settings())
        .containsEntry("crops", "features")
        .containsEntry("epochs", "3");
  }

  @Test
  void aFoldWithoutTheLowestGradeKeepsTheWholeScale() {
    Recipe recipe = Recipe.of("bioenet");
    Dataset whole = data("normal mild moderate severe");
    Dataset fold = whole.select(new int[] {1, 2, 3});
    assertThat(recipe.target(fold)).isNotEqualTo(recipe.target(whole));
    assertThat(recipe.pin(whole).target(fold)).isEqualTo(recipe.target(whole));
  }

  @Test
  void aFoldReadsOnlyTheChannelsThatHeldOutRecordingsHaveToo() {
    Dataset whole =
        Dataset.of("leads", List.of(bag(0, "normal", "II", "V1"), bag(1, "pvc", "II", "V5")));
    assertThat(Recipe.of("lpanet").pin(whole).channels()).containsExactly("II");
  }

  @Test
  void aClassOfOneSubjectIsTrainedOnAndCostsNoValidation() {
    assertThat(splits("lpanet", data("rare" + " normal pvc".repeat(8))))
        .hasSize(4)
        .allSatisfy(split -> assertThat(split.heldOut()).isNotEmpty().doesNotContain(0));
  }

  @Test
  void nothingIsHeldOutIfOneGradeWouldBeLeft() {
    assertThat(splits("bioenet", data("1 2")).get(0).training()).containsExactly(0, 1);
  }
}
