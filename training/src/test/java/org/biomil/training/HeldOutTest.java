package org.biomil.training;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.inference.Model;
import org.biomil.inference.internal.FittedModel;
import org.biomil.inference.internal.Provenance.HeldOut;
import org.biomil.training.internal.TrialFits;
import org.biomil.training.internal.report.EvaluationPage;
import org.biomil.training.internal.report.TrainingPage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HeldOutTest {
  private static final Dataset BAGS = ToyBags.of(120, 1);
  private static final Trainer TRAINER = Trainer.of("nddf").listener(TrialFits.REQUEST);

  @TempDir Path folder;

  private static HeldOut heldOut(Model model) {
    return FittedModel.of(model).description().provenance().heldOut();
  }

  private static HeldOut heldOut(Trainer trainer, Dataset data) {
    try (Model model = trainer.train(data)) {
      return heldOut(model);
    }
  }

  private static Dataset changed(IntFunction<Bag> bag) {
    return Dataset.of("changed", IntStream.range(0, BAGS.size()).mapToObj(bag).toList());
  }

  @Test
  void aModelThatLearnedBeatsGuessingAndIsNotWarnedOf() {
    for (Trainer trainer : List.of(TRAINER, TRAINER.set("validation", 0.3))) {
      HeldOut heldOut = heldOut(trainer, BAGS);
      assertThat(heldOut.warnings()).isEmpty();
      assertThat(heldOut.subjects()).isEqualTo(heldOut.bags() / 2);
      assertThat(heldOut.figures())
          .allSatisfy(figure -> assertThat(figure.model()).isGreaterThan(figure.guessing()))
          .extracting(HeldOut.Margin::guessing)
          .containsExactly(0.5, 2.0 / 3, 0.5, 0.5);
    }
  }

  @Test
  void randomLabelsAreFlaggedInTheSavedModelAndItsReports() {
    Random random = new Random(1);
    Dataset noise = changed(i -> BAGS.bags().get(i).withLabel(random.nextBoolean() ? "1" : "0"));
    try (Model model = TRAINER.train(noise)) {
      model.save(folder.resolve("model"));
    }
    try (Model model = Model.load(folder.resolve("model"))) {
      assertThat(heldOut(model).warnings()).anyMatch(w -> w.contains("no better than chance"));
      assertThat(TrainingPage.html(model)).contains("no better than chance", "Held-out figures");
      assertThat(EvaluationPage.html(model, noise, Evaluation.of(model, noise)))
          .contains("no better than chance");
    }
  }

  @Test
  void aClassOfTwoSubjectsIsFlagged() {
    Dataset few = changed(i -> BAGS.bags().get(i).withSubject(i % 2 == 1 ? "s" + i % 4 : "h" + i));
    assertThat(heldOut(TRAINER, few).warnings())
        .anyMatch(w -> w.startsWith("class 'sick' rests on too few subjects (2)"))
        .noneMatch(w -> w.contains("healthy"));
  }

  @Test
  void aThresholdThatCallsEveryBagIsFlagged() {
    assertThat(
            heldOut(ToyBags.quick().listener(TrialFits.REQUEST).set("threshold", 1e-20), BAGS)
                .warnings())
        .singleElement()
        .asString()
        .contains("degenerate", "100%");
  }

  @Test
  void noTrialIsFittedWhenTheUserAsksForNoValidation() {
    assertThat(heldOut(TRAINER.set("validation", 0), BAGS)).isEqualTo(HeldOut.NONE);
  }
}
