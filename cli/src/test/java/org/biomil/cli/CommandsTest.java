package org.biomil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** The commands on simulated muscles. */
class CommandsTest {
  @TempDir static Path folder;
  private static Path training;
  private static Path test;
  private static Path model;

  @BeforeAll
  static void train() {
    Cli.ok("simulate", "mupt", "--out", folder);
    training = folder.resolve("train.csv");
    test = folder.resolve("test.csv");
    model = folder.resolve("model.biomil");
    Cli.ok(
        "train",
        "--model",
        "mil",
        "--data",
        training,
        "--out",
        model,
        "--set",
        "epochs=5",
        "--set",
        "ensemble=1");
  }

  @Test
  void predictWritesTheDocumentedColumns() throws IOException {
    Path bags = folder.resolve("bags-out.csv");
    Path units = folder.resolve("units-out.csv");
    int count =
        Cli.ok("predict", model, "--data", test, "--out", bags, "--instances", units, "--json")
            .json()
            .get("bags")
            .asInt();
    assertThat(Files.readAllLines(bags))
        .hasSize(count + 1)
        .first()
        .isEqualTo("id,prediction,p_normal,p_myopathic,p_neurogenic");
    assertThat(Files.readAllLines(units))
        .hasSizeGreaterThan(15 * count)
        .first()
        .isEqualTo("id,instance,start,end,prediction,p_normal,p_myopathic,p_neurogenic,weight");
    assertThat(Path.of(model + ".checkpoint")).doesNotExist();
  }

  @Test
  void evaluateAndInspectPrintJson() {
    JsonNode unseen = Cli.ok("evaluate", model, "--data", test, "--json").json();
    assertThat(unseen.at("/metrics/auc").asDouble()).isBetween(0.7, 1.0);
    assertThat(unseen.get("warnings")).isEmpty();
    assertThat(Cli.ok("evaluate", model, "--data", training, "--json").json().get("warnings"))
        .isNotEmpty();
    assertThat(Cli.ok("inspect", model, "--json").json().at("/settings/epochs").asText())
        .isEqualTo("5");
  }

  @Test
  void compareAppliesASettingToTheModelsThatHaveIt() {
    JsonNode results =
        Cli.ok(
                "compare",
                "--model",
                "nddf",
                "--model",
                "mil ensemble=1",
                "--set",
                "epochs=2",
                "--data",
                training,
                "--folds",
                2,
                "--json")
            .json()
            .get("results");
    assertThat(results.findValuesAsText("model")).containsExactly("nddf", "mil");
    assertThat(results.at("/0/metrics/accuracy").asDouble()).isBetween(0.5, 1.0);
  }

  @Test
  void tuneLeavesAConfigThatTrainsTheSameModel() throws IOException {
    Path tuned = folder.resolve("tuned");
    Path again = folder.resolve("again");
    Cli.ok("tune", "--model", "bif", "--data", training, "--trials", 3, "--out", tuned);
    assertThat(Files.readAllLines(Path.of(tuned + ".trials.csv"))).hasSize(4);
    Cli.ok("train", "--config", tuned + ".yaml", "--data", training, "--out", again);
    assertThat(again).hasSameBinaryContentAs(tuned);
  }

  @Test
  void badInputGetsOneMessageAndHarmsNoFile() throws IOException {
    Path out = Files.writeString(folder.resolve("precious"), "keep");
    Path oneClass = Files.writeString(folder.resolve("one.csv"), "bag,label,x\na,1,0.5\nb,1,0.7\n");
    assertThat(
            Cli.refused(
                "train", "--model", "mil", "--data", folder.resolve("absent.csv"), "--out", out))
        .contains("absent.csv")
        .hasLineCount(1);
    assertThat(Cli.refused("train", "--model", "mil", "--data", oneClass, "--out", out))
        .contains("only one class");
    assertThat(Cli.refused("train", "--model", "lpanett", "--data", training, "--out", out))
        .contains("did you mean 'lpanet'");
    assertThat(Cli.refused("train", "--model", "lpanet", "--data", training, "--out", out))
        .contains("expected a signal");
    assertThat(
            Cli.refused(
                "train", "--model", "mil", "--data", training, "--out", out, "--set", "epochs"))
        .contains("key=value");
    assertThat(Cli.refused("predict", out, "--data", test, "--out", folder.resolve("p.csv")))
        .contains("not a biomil model file");
    assertThat(Cli.refused("predict", model, "--data", test, "--out", test))
        .contains("is an input");
    assertThat(Cli.refused("trian")).contains("train");
    assertThat(out).hasContent("keep");
  }

  @Test
  void everyCommandHasAnExampleOfItsOwn() {
    CommandLine biomil = Main.commandLine();
    for (CommandLine command : biomil.getSubcommands().values()) {
      assertThat(Cli.ok(command.getCommandName(), "--help").out())
          .containsPattern("Example:\\R.*biomil " + command.getCommandName());
    }
    assertThat(Cli.ok("completion").out()).contains("lpanet:paper", "--instances");
    assertThat(Cli.ok("models").out()).contains("presets: paper", "epochs=");
  }
}
