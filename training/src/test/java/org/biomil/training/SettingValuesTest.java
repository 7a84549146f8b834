package org.biomil.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.DayOfWeek;
import java.util.List;
import java.util.Map;
import org.biomil.aggregation.Aggregate;
import org.biomil.aggregation.AggregationLayer;
import org.biomil.aggregation.Aggregator;
import org.biomil.aggregation.Aggregators;
import org.biomil.aggregation.Instances;
import org.biomil.data.Dataset;
import org.biomil.inference.Model;
import org.biomil.training.keys.LpanetKeys;
import org.biomil.training.keys.MilKeys;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SettingValuesTest {
  private static final Trainer MIL = Trainer.of("mil");

  private static final class Even implements Aggregator {
    @Override
    public Aggregate aggregate(Instances instances) {
      return Aggregators.parse("mean").aggregate(instances);
    }
  }

  private static String text(String name, Object value) {
    return MIL.set(name, value).settings().get(name);
  }

  @Test
  void javaValuesBecomeWhatAUserWouldType() {
    assertThat(text("hidden", List.of(8, 4))).isEqualTo("8,4");
    assertThat(text("hidden", new int[] {8, 4})).isEqualTo("8,4");
    assertThat(text("hidden", List.of())).isEmpty();
    assertThat(text("prioritised", new String[] {"V", "A"})).isEqualTo("V,A");
    assertThat(text("level", AggregationLayer.Level.SCORES)).isEqualTo("scores");
    assertThat(text("normal-class", DayOfWeek.SUNDAY))
        .as("a class keeps its case")
        .isEqualTo("SUNDAY");
    assertThat(text("aggregation", Aggregators.parse("top-k:k=2"))).isEqualTo("top-k:k=2");
    assertThat(text("aggregation", List.of(Aggregators.parse("max"), Aggregators.parse("isr"))))
        .isEqualTo("max+isr");
  }

  @Test
  void keysSetTheSameAsNames() {
    Map<String, String> settings =
        Trainer.of("lpanet")
            .set(LpanetKeys.RATE, 125)
            .set(LpanetKeys.CONV_MAPS, List.of(8, 4))
            .set(LpanetKeys.INITIALIZATION, LpanetKeys.Initialization.FAN_IN)
            .set(LpanetKeys.AGGREGATION, "attention")
            .set(LpanetKeys.GLOBAL_AGGREGATION, Aggregators.parse("max"))
            .settings();
    assertThat(settings)
        .containsEntry("rate", "125")
        .containsEntry("conv-maps", "8,4")
        .containsEntry("initialization", "fan-in")
        .containsEntry("aggregation", "attention")
        .containsEntry("global-aggregation", "max");
  }

  @Test
  void aBadValueIsRefusedAtOnce() {
    assertThatThrownBy(() -> MIL.set(MilKeys.HIDDEN, List.of(8, 0)))
        .hasMessageContaining("hidden: expected a whole number from 1");
    assertThatThrownBy(() -> MIL.set(LpanetKeys.CROP_WIDTH, 8))
        .hasMessageContaining("unknown mil setting 'crop-width'");
    assertThatThrownBy(() -> MIL.set("prioritised", List.of("a,b")))
        .hasMessageContaining("without commas");
  }

  @Test
  void aRegisteredRuleGoesByItsName() {
    Aggregators.register("even-share", options -> new Even());
    assertThat(text("aggregation", new Even())).isEqualTo("even-share");
  }

  @Test
  void anUnregisteredRuleTrainsAndReloads(@TempDir Path folder) {
    Aggregator own = instances -> Aggregators.parse("noisy-or").aggregate(instances);
    Aggregator other = instances -> Aggregators.parse("mean").aggregate(instances);
    assertThat(text("aggregation", own))
        .isEqualTo(text("aggregation", own))
        .isNotEqualTo(text("aggregation", other));
    Dataset bags = ToyBags.of(8, 1);
    Trainer trainer =
        ToyBags.quick()
            .set(MilKeys.EPOCHS, 2)
            .set(MilKeys.VALIDATION, 0)
            .set(MilKeys.LEVEL, MilKeys.PoolingLevel.SCORES);
    try (Model model = trainer.set(MilKeys.AGGREGATION, other).train(bags)) {
      model.save(folder.resolve("own.biomil"));
    }
    try (Model loaded = Model.load(folder.resolve("own.biomil"));
        Model builtIn = trainer.set(MilKeys.AGGREGATION, "mean").train(bags)) {
      assertThat(loaded.predict(bags).get(1).probabilities())
          .isEqualTo(builtIn.predict(bags).get(1).probabilities());
    }
  }
}
