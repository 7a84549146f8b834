package org.biomil.spark.internal;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.biomil.training.internal.UnavailableException;
import org.junit.jupiter.api.Test;

class SparkConnectorTest {
  @Test
  void aJavaThatSparkCannotStartOnIsRefusedByNumber() {
    assertThatCode(() -> SparkConnector.requireJava(17)).doesNotThrowAnyException();
    assertThatThrownBy(() -> SparkConnector.requireJava(25))
        .isInstanceOf(UnavailableException.class)
        .hasMessageContainingAll("takes Java 17", "this is Java 25", "JAVA_HOME");
  }
}
