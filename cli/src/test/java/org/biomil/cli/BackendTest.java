package org.biomil.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.biomil.cli.BackendReference.Findings;
import org.biomil.networks.internal.Families;
import org.biomil.networks.internal.Family;
import org.biomil.training.internal.Recipe;
import org.junit.jupiter.api.Test;

class BackendTest {
  @Test
  void everyNetworkAndLossTrainsAndPredictsThroughNd4jAsThroughTheKernels() {
    JsonNode results = Cli.ok("check-backend", "--bags", 0, "--json").json().path("results");
    List<String> neural =
        Families.all().stream()
            .map(Family::name)
            .filter(name -> Recipe.of(name).descends())
            .toList();
    assertThat(results.findValuesAsText("model")).containsAll(neural);
    for (JsonNode row : results) {
      assertThat(row.path("prediction").asDouble()).as(row.toString()).isLessThan(1e-4);
      assertThat(row.path("training").asDouble()).as(row.toString()).isLessThan(2e-3);
      // No difference at all would mean that both sides took the same path.
      assertThat(row.path("prediction").asDouble() + row.path("training").asDouble())
          .as(row.toString())
          .isPositive();
    }
  }

  @Test
  void aBackendThatPredictsOrTrainsDifferentlyFailsTheCheck() {
    double[] good = {0.2, 0.8};
    Findings same = new Findings(good, good, 0);
    assertThat(CheckBackendCommand.row("m", same, same)).containsEntry("agrees", true);
    for (double[] bad : new double[][] {{0.2, 0.81}, {0.2, Double.NaN}, {0.2}}) {
      Findings misread = new Findings(good, bad, 0);
      Findings mistrained = new Findings(bad, good, 0);
      assertThat(CheckBackendCommand.row("m", misread, same)).containsEntry("agrees", false);
      assertThat(CheckBackendCommand.row("m", mistrained, mistrained))
          .containsEntry("agrees", false);
    }
  }

  @Test
  void theReferenceRunsOnTheCpuLibraries() {
    assertThat(
            BackendReference.cpuClassPath(
                String.join(
                    File.pathSeparator,
                    "/cuda/lib/a.jar",
                    "/cuda/lib/cuda/b.jar",
                    "/cuda/lib/cuda/c.jar")))
        .isEqualTo("/cuda/lib/a.jar" + File.pathSeparator + "/cuda/lib/cpu/*");
  }

  @Test
  void withoutAGpuCudaIsRefusedInOneLine() {
    assumeFalse(Files.exists(Path.of("/dev/nvidiactl")), "this machine has a GPU");
    Cli run = Cli.run("models", "--backend", "cuda");
    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.err()).hasLineCount(1).contains("--backend cuda needs an NVIDIA GPU");
  }

  @Test
  void missingLibrariesAreNamed() {
    assertThatThrownBy(Backend::startCuda).hasMessageContaining("-Pcuda");
  }

  @Test
  void cardsThatNd4jHasNoCodeForAreNamed() throws ReflectiveOperationException {
    FakeCudart.capabilities = new int[] {37, 52, 61, 75, 80, 89};
    Backend.requireDevices(FakeCudart.class);
    for (int refused : new int[] {21, 35, 90, 120}) {
      FakeCudart.capabilities = new int[] {86, refused};
      assertThatThrownBy(() -> Backend.requireDevices(FakeCudart.class))
          .hasMessageStartingWith("GPU 1 has compute capability %d.%d,", refused / 10, refused % 10)
          .hasMessageContaining("3.7 to 8.9");
    }
    FakeCudart.capabilities = new int[0];
    assertThatThrownBy(() -> Backend.requireDevices(FakeCudart.class))
        .hasMessageContaining("no device");
  }

  /** Stands in for CUDA's runtime, with devices of these compute capabilities times ten. */
  public static final class FakeCudart {
    static int[] capabilities = {};

    private FakeCudart() {}

    public static int cudaGetDeviceCount(int[] count) {
      count[0] = capabilities.length;
      return 0;
    }

    public static int cudaDeviceGetAttribute(int[] value, int attribute, int device) {
      value[0] = attribute == 75 ? capabilities[device] / 10 : capabilities[device] % 10;
      return 0;
    }
  }

  @Test
  void anUnknownBackendIsBadUsage() {
    assertThat(Cli.refused("models", "--backend", "tpu")).contains("tpu", "CUDA");
  }
}
