package org.biomil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.biomil.data.Bag;
import org.biomil.data.Datasets;
import org.biomil.data.internal.emg.TrainAgreement;
import org.biomil.data.internal.emg.UnitTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MotorUnitsCommandTest {
  @TempDir Path folder;

  @Test
  void goesFromSimulatedNeedleEmgToADiagnosis() throws IOException {
    Cli.ok("simulate", "needle", "--out", folder, "--subjects", 3, "--rate", 10_000);
    Path manifest = folder.resolve("manifest.csv");
    Path table = folder.resolve("bags.csv");
    Path page = folder.resolve("page.html");
    JsonNode result =
        Cli.ok("motor-units", "--data", manifest, "--out", table, "--report", page, "--json")
            .json();
    int units = result.get("units").asInt();
    assertThat(Files.readAllLines(table)).hasSize(units + 1);
    assertThat(Files.readString(page).split("<figure>", -1)).hasSize(units + 1);

    List<Bag> bags = Datasets.read(table).bags();
    assertThat(bags).hasSize(3);
    Bag first = bags.get(0);
    assertThat(String.join(" ", first.features().names()))
        .isEqualTo("amplitude duration area thickness size_index phases turns firing_rate");
    assertThat(first.notes().get("recording").get(0)).endsWith("needle001-1.hea");
    double[] found = UnitTable.numbers(first.notes().get("firing_times").get(0));
    List<String> truth = Files.readAllLines(folder.resolve("firings.csv"));
    assertThat(List.of(1, 2, 3, 4, 5, 6, 7, 8))
        .anyMatch(unit -> TrainAgreement.f1(firings(truth, "needle001-1," + unit), found) > 0.9);

    Path model = folder.resolve("model.biomil");
    Cli.ok("train", "--model", "nddf:bayes", "--data", table, "--out", model);
    Cli.ok("predict", model, "--data", table, "--out", folder.resolve("p.csv"), "--report", page);
    assertThat(Files.readString(page).split("<figure>", -1)).hasSize(units + 1);
    assertThat(page).content().contains(", diseased");

    assertThat(Cli.refused("motor-units", "--data", table, "--out", folder.resolve("again.csv")))
        .contains("found a bag table");
    Cli.refused("motor-units", "--data", manifest, "--out", folder.resolve("needle001-1.dat"));
  }

  private static double[] firings(List<String> lines, String unit) {
    return lines.stream()
        .filter(line -> line.startsWith(unit + ","))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(',') + 1)))
        .toArray();
  }
}
