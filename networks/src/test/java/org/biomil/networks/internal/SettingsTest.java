package org.biomil.networks.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.biomil.data.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
  private record Example(
      @Setting(value = "8,16", min = 1, doc = "maps") List<Integer> maps, Schedule schedule) {}

  @Test
  void bindsNestedRecordsFromOneFlatMap() {
    Example example =
        Settings.bind(
            Example.class, Map.of("batch-size", "1e2", "decay", "Cosine", "maps", "4, 5"));
    assertThat(example.maps()).containsExactly(4, 5);
    assertThat(example.schedule().batchSize()).isEqualTo(100);
    assertThat(example.schedule().decay()).isEqualTo(Schedule.Decay.COSINE);
    assertThat(example.schedule().epochs()).isEqualTo(30);
  }

  @ParameterizedTest
  @CsvSource({
    "epochs, 0, a whole number from 1",
    "epochs, 2.5, found '2.5'",
    "learning-rate, NaN, expected a number",
    "balance, maybe, true or false",
    "decay, cosin, did you mean 'cosine'",
    "maps, '4,,5', found ''"
  })
  void saysWhatItExpected(String name, String value, String message) {
    assertThatThrownBy(() -> Settings.check(Example.class, name, value))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(name, message);
  }
}
