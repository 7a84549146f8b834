package org.biomil.training.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import javax.tools.ToolProvider;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.data.simulate.EcgSimulator;
import org.biomil.inference.Export;
import org.biomil.inference.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles and runs the programs under examples/ on a default ECG model. */
class ExamplesTest {
  @TempDir Path folder;

  @Test
  void bothExamplesGiveTheModelsAnswer() throws Exception {
    EcgSimulator.defaults().subjects(8).seconds(40).seed(1).write(folder);
    Dataset test = Datasets.read(folder.resolve("test.csv"));
    double[] lead = test.bags().get(0).segment().recording().read(0, 0, 9000);
    Path samples =
        Files.write(
            folder.resolve("lead.txt"), Arrays.stream(lead).mapToObj(Double::toString).toList());
    Path file = folder.resolve("m.biomil");
    Path onnx = folder.resolve("m.onnx");
    try (Model model =
        Agreement.trainer("lpanet", "epochs=2 ensemble=1")
            .train(Datasets.read(folder.resolve("train.csv")))) {
      model.save(file);
      Export.onnx(model, onnx);
      assertThat(run("inference", "Predict", file, folder.resolve("test.csv")))
          .hasLineCount(test.size())
          .contains(model.predict(test).get(0).probabilities().toString());
      String printed = run("onnx", "PredictOnnx", onnx, samples, 360);
      double found =
          Double.parseDouble(printed.substring(printed.lastIndexOf(' '), printed.lastIndexOf(']')));
      assertThat(found)
          .isCloseTo(
              model.predict(360, lead).probabilities().get("V"), within(Agreement.TOLERANCE));
    }
  }

  private String run(String project, String name, Object... arguments) throws Exception {
    Path examples =
        Files.isDirectory(Path.of("examples")) ? Path.of("examples") : Path.of("../examples");
    Path source = examples.resolve(project + "/src/main/java/example/" + name + ".java");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-d", folder.toString(), source.toString()))
        .isZero();
    PrintStream console = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
      System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
      Object words = Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new);
      loader.loadClass("example." + name).getMethod("main", String[].class).invoke(null, words);
    } finally {
      System.setOut(console);
    }
    return printed.toString(StandardCharsets.UTF_8);
  }
}
