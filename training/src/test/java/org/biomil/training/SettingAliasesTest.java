package org.biomil.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.biomil.data.Dataset;
import org.biomil.inference.Model;
import org.biomil.networks.internal.Settings;
import org.biomil.training.internal.Recipe;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingAliasesTest {
  @TempDir Path folder;

  private static Object bound(Trainer trainer) {
    return Settings.bind(trainer.recipe().family().settingsType(), trainer.recipe().settings());
  }

  @ParameterizedTest
  @CsvSource({
    "bioenet, band-low, low-cut, 2",
    "bioenet, band-high, high-cut, 30",
    "bioenet, kernel, conv-widths, 5",
    "bioenet, maps, conv-maps, '4,3'",
    "bioenet:paper, pooling, readout, mean",
    "bioenet:paper, window-samples, crop-width, 64",
    "dl-fumi, low, low-cut, 1",
    "dl-fumi:paper, high, high-cut, 20",
    "em-dd, width, crop-width, 41",
    "lpanet, maps, classifier-maps, 2",
    "mil, maps, classifier-maps, 3"
  })
  void anAliasIsTheSameSetting(String model, String alias, String name, String value)
      throws IOException {
    Trainer plain = Trainer.of(model);
    Trainer byName = plain.set(name, value);
    Path yaml = Files.writeString(folder.resolve("old.yaml"), alias + ": " + value + "\n");
    for (Trainer byAlias : List.of(plain.set(alias, value), plain.config(yaml))) {
      assertThat(byAlias.settings()).containsEntry(alias, value).isEqualTo(byName.settings());
      assertThat(bound(byAlias)).isEqualTo(bound(byName)).isNotEqualTo(bound(plain));
      assertThat(byAlias.set(name, plain.settings().get(name)).settings())
          .isEqualTo(plain.settings());
    }
    assertThat(byName.set(alias, plain.settings().get(alias)).settings())
        .isEqualTo(plain.settings());
  }

  @Test
  void aNameAndItsAliasMayNotDisagree() throws IOException {
    Path yaml = Files.writeString(folder.resolve("both.yaml"), "kernel: 5\nconv-widths: 3\n");
    assertThatThrownBy(() -> Trainer.of("bioenet").config(yaml))
        .hasMessageContainingAll("both.yaml", "conv-widths and kernel are the same setting");
    Search search = Search.trials(1).range("maps", "int(1, 3)").range("classifier-maps", "2");
    assertThatThrownBy(() -> search.run(Trainer.of("mil"), ToyBags.of(8, 1)))
        .hasMessageContaining("the same setting");
  }

  @Test
  void resultsAreNamedAsTheUserWroteThem() {
    Recipe recipe = Recipe.of("bioenet").set("kernel", 5).set("maps", 4);
    assertThat(recipe.nameWithChanges(List.of("conv-maps"))).isEqualTo("bioenet kernel=5");
  }

  @Test
  void eitherFamilyTakesTheOthersWordForTheMean() {
    Trainer bioenet = Trainer.of("bioenet");
    assertThat(bound(bioenet.set("readout", "average"))).isEqualTo(bound(bioenet));
    Trainer cnn = Trainer.of("cnn");
    assertThat(bound(cnn.set("readout", "mean"))).isEqualTo(bound(cnn.set("readout", "average")));
  }

  @Test
  void aJournalAndAModelServeBothNames() throws IOException {
    Dataset bags = ToyBags.of(12, 1);
    Trainer trainer = ToyBags.quick().set("epochs", 1).set("validation", 0).set("level", "scores");
    Search search = Search.trials(1).folds(2).journal(folder.resolve("journal"));
    Tuning first = search.range("maps", "2").run(trainer, bags);
    byte[] journal = Files.readAllBytes(folder.resolve("journal"));
    Tuning again = search.range("classifier-maps", "2").run(trainer, bags);
    assertThat(folder.resolve("journal")).as("no trial is run again").hasBinaryContent(journal);
    assertThat(first.bestTrial().settings()).containsOnlyKeys("maps");
    assertThat(again.bestTrial().settings()).containsOnlyKeys("classifier-maps");
    try (Model model = first.best().train(bags)) {
      assertThat(model.settings()).containsEntry("maps", "2").containsEntry("classifier-maps", "2");
    }
  }
}
