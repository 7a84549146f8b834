package org.biomil.training.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigFileTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "windows-1252"})
  void noBreakSpacesAreSpaces(String encoding) throws IOException {
    String text = "model:\u00a0nddf\nseed:\u00a03\u00a0\n";
    Path file = Files.writeString(folder.resolve("c.yaml"), text, Charset.forName(encoding));
    assertThat(ConfigFile.read(file).model()).isEqualTo("nddf");
    assertThat(ConfigFile.read(file).seed()).isEqualTo(3);
  }

  @Test
  void textThatIsNoMappingIsRefusedWithItsLine() throws IOException {
    Path file = Files.writeString(folder.resolve("c.yaml"), "# mine\n\nseed:3\n");
    assertThatThrownBy(() -> ConfigFile.read(file))
        .hasMessageContainingAll("c.yaml: line 3", "a space after the colon", "'seed:3'");
  }
}
