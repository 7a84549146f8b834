package org.biomil.training.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import org.biomil.networks.internal.Families;
import org.biomil.networks.internal.Family;
import org.biomil.networks.internal.Settings;
import org.biomil.training.internal.Recipe;
import org.junit.jupiter.api.Test;

class DefaultSpacesTest {
  @Test
  void everyFamilysDefaultSpaceGivesValidSettings() {
    Random random = new Random(1);
    for (Family<?> family : Families.all()) {
      SettingsSpace space = new SettingsSpace(family.searchSpace());
      assertThat(space.numParameters()).as(family.name()).isPositive();
      space.setIndices(IntStream.range(0, space.numParameters()).toArray());
      for (int draw = 0; draw < 30; draw++) {
        Recipe recipe =
            Recipe.of(family.name())
                .setAll(space.getValue(random.doubles(space.numParameters()).toArray()));
        assertThat(Settings.bind(family.settingsType(), recipe.settings())).isNotNull();
      }
    }
  }
}
