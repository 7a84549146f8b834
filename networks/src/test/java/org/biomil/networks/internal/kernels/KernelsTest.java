package org.biomil.networks.internal.kernels;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class KernelsTest {
  private static String checkInChild(String... options) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(options));
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), KernelChecks.class.getName()));
    Process child = new ProcessBuilder(command).redirectErrorStream(true).start();
    return new String(child.getInputStream().readAllBytes(), UTF_8);
  }

  @Test
  void areRightAtTheWidestVectors() {
    assertThat(KernelChoice.vectorised()).isTrue();
    assertThatCode(KernelChecks::run).doesNotThrowAnyException();
  }

  @Test
  void areRightAtNarrowerVectors() throws IOException {
    for (int lanes = 4; lanes < KernelChoice.fastest().lanes(); lanes *= 2) {
      String output =
          checkInChild("--add-modules=jdk.incubator.vector", "-XX:MaxVectorSize=" + 4 * lanes);
      assertThat(output.lines().toList()).last().as(output).isEqualTo(String.valueOf(lanes));
    }
  }

  @Test
  void areRightWithoutTheVectorModule() throws IOException {
    List<String> lines = checkInChild().lines().toList();
    assertThat(lines).last().isEqualTo("1");
    assertThat(lines)
        .filteredOn(line -> line.contains("--add-modules=jdk.incubator.vector"))
        .hasSize(1);
  }

  @Test
  void expIsAccurateOverItsRangeAndSaturates() {
    float[] x = new float[1750];
    for (int i = 0; i < x.length; i++) {
      x[i] = -87 + 0.1f * i;
    }
    float[] y = x.clone();
    Floats.exp(y, 0, y.length);
    for (int i = 0; i < x.length; i++) {
      assertThat((double) y[i]).isCloseTo(Math.exp(x[i]), withinPercentage(3e-5));
    }
    float[] edges = {Float.NEGATIVE_INFINITY, -1e9f, 0, 1e9f, Float.NaN};
    Floats.exp(edges, 0, edges.length);
    assertThat(edges).isEqualTo(new float[] {0, 0, 1, Float.POSITIVE_INFINITY, Float.NaN});
  }
}
