package org.biomil.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.biomil.data.Dataset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SearchTest {
  private static final Dataset BAGS = ToyBags.of(24, 1);
  private static final Trainer TRAINER = ToyBags.quick().set("epochs", 3).set("validation", 0);

  @TempDir Path folder;

  private static List<Map<String, String>> settings(Tuning tuning) {
    return tuning.trials().stream().map(Tuning.Trial::settings).toList();
  }

  @Test
  void aGridTriesEveryCombinationAndGoesOnAfterAFailure() throws IOException {
    Path space =
        Files.writeString(
            folder.resolve("space.yaml"),
            "learning-rate: [1e-9, 0.02, 1e6]\naggregation: [max, mean]\nbatch-size: 4\n");
    Tuning tuning = Search.trials(50).space(space).strategy("grid").folds(2).run(TRAINER, BAGS);
    assertThat(settings(tuning)).hasSize(6).doesNotHaveDuplicates();
    assertThat(tuning.trials()).filteredOn(trial -> trial.failure().isPresent()).hasSize(2);
    assertThat(tuning.best().settings())
        .containsEntry("learning-rate", "0.02")
        .containsEntry("batch-size", "4");

    tuning.writeConfig(folder.resolve("best.yaml"));
    assertThat(Trainer.of("mil").config(folder.resolve("best.yaml")).settings())
        .isEqualTo(tuning.best().settings());
    tuning.writeTrials(folder.resolve("trials.csv"));
    assertThat(Files.readAllLines(folder.resolve("trials.csv")))
        .hasSize(7)
        .first()
        .isEqualTo("trial,auc,aggregation,batch-size,learning-rate,seconds,error");
  }

  @Test
  void aResumedGeneticSearchRepeatsNoTrial() throws IOException {
    Trainer trainer = TRAINER.set("epochs", 1);
    Tuning first = genetic(8).run(trainer, BAGS);
    first.writeTrials(folder.resolve("first.csv"));
    Tuning longer = genetic(10).run(trainer, BAGS);
    longer.writeTrials(folder.resolve("longer.csv"));
    // The rows hold each trial's duration to the millisecond, so equal rows were not run again.
    assertThat(Files.readAllLines(folder.resolve("longer.csv")))
        .hasSize(11)
        .startsWith(Files.readAllLines(folder.resolve("first.csv")).toArray(String[]::new));
  }

  private Search genetic(int trials) {
    return Search.trials(trials)
        .strategy("genetic")
        .folds(2)
        .journal(folder.resolve("journal"))
        .range("learning-rate", "log(0.001, 0.1)")
        .range("batch-size", "int(4, 16)")
        .range("weight-decay", "uniform(0, 0.1)");
  }

  @Test
  void tuningInsideFoldsReplacesBadSettings() {
    Search search = Search.trials(1).folds(2).range("learning-rate", "0.03");
    Comparison comparison =
        CrossValidation.folds(2)
            .tuning(search)
            .compare(BAGS, TRAINER.set("learning-rate", 1e6).set("epochs", 10));
    assertThat(comparison.results().get(0).metrics().get("auc")).isGreaterThan(0.8);
  }

  @Test
  void mistakesAreNamed() {
    assertThatThrownBy(() -> Search.trials(2).range("epoch", "int(1, 3)").run(TRAINER, BAGS))
        .hasMessageContaining("did you mean 'epochs'");
    assertThatThrownBy(() -> Search.trials(2).range("epochs", "log(0, 3)").run(TRAINER, BAGS))
        .hasMessageContaining("found 'log(0, 3)'");
    assertThatThrownBy(() -> Search.trials(9).metric("acuracy").run(TRAINER, BAGS))
        .hasMessageContaining("did you mean 'accuracy'");
  }
}
