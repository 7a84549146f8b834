package org.biomil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import onnx.Onnx.ModelProto;
import org.deeplearning4j.util.ModelSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExportCommandTest {
  @TempDir Path folder;

  @Test
  void writesBothFormats() throws IOException {
    Path model = train("mil");
    Path onnx = folder.resolve("m.onnx");
    Path zip = folder.resolve("m.zip");
    Cli.ok("export", model, "--onnx", onnx, "--dl4j", zip);
    assertThat(ModelProto.parseFrom(Files.readAllBytes(onnx)).getGraph().getOutputList())
        .extracting(output -> output.getName())
        .contains("bag", "instances");
    assertThat(ModelSerializer.restoreComputationGraph(zip.toFile()).numParams()).isPositive();
    assertThat(Cli.refused("export", model)).contains("--onnx");
    assertThat(Cli.refused("export", model, "--onnx", model))
        .contains(model.getFileName().toString());
  }

  @Test
  void aRawGraphOfFeaturesAddsTheLabel() throws IOException {
    Path model = train("mil");
    Path onnx = folder.resolve("m.onnx");
    Cli.ok("export", model, "--onnx", onnx, "--raw");
    var graph = ModelProto.parseFrom(Files.readAllBytes(onnx)).getGraph();
    assertThat(graph.getInputList())
        .extracting(input -> input.getName())
        .containsExactly("features");
    assertThat(graph.getOutputList())
        .extracting(output -> output.getName())
        .contains("bag", "label");
    assertThat(Cli.refused("export", model, "--dl4j", folder.resolve("m.zip"), "--raw"))
        .contains("--raw goes with --onnx");
  }

  @Test
  void refusesABaselineByName() throws IOException {
    Path onnx = folder.resolve("m.onnx");
    assertThat(Cli.refused("export", train("nddf"), "--onnx", onnx))
        .contains("nddf cannot be exported");
    assertThat(onnx).doesNotExist();
  }

  private Path train(String family) throws IOException {
    StringBuilder table = new StringBuilder("bag,label,x\n");
    for (int row = 0; row < 40; row++) {
      table.append("b" + row / 2 + "," + row / 2 % 2 + "," + (row / 2 % 2 + Math.sin(row)) + "\n");
    }
    Path model = folder.resolve("m.biomil");
    Cli.ok(
        "train",
        "--model",
        family,
        "--data",
        Files.writeString(folder.resolve("bags.csv"), table),
        "--out",
        model);
    return model;
  }
}
