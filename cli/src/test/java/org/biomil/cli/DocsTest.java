package org.biomil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** Holds the README and the manual to the code: examples, links, commands and options. */
class DocsTest {
  private static final String IMPORTS =
      Stream.of(
              "java.io.IOException",
              "java.nio.file.*",
              "java.util.*",
              "org.biomil.aggregation.*",
              "org.biomil.data.*",
              "org.biomil.data.records.*",
              "org.biomil.data.simulate.*",
              "org.biomil.inference.*",
              "org.biomil.losses.*",
              "org.biomil.networks.conv.*",
              "org.biomil.training.*",
              "org.biomil.training.keys.*",
              "org.datavec.api.records.reader.RecordReader",
              "org.datavec.api.records.reader.impl.csv.CSVRecordReader",
              "org.datavec.api.split.FileSplit",
              "org.deeplearning4j.nn.conf.NeuralNetConfiguration",
              "org.deeplearning4j.nn.conf.layers.*",
              "org.deeplearning4j.nn.graph.ComputationGraph",
              "org.deeplearning4j.util.ModelSerializer",
              "org.nd4j.linalg.activations.Activation",
              "org.nd4j.linalg.api.ndarray.INDArray",
              "org.nd4j.linalg.dataset.api.preprocessor.MultiNormalizerStandardize",
              "org.nd4j.linalg.factory.Nd4j",
              "org.nd4j.linalg.learning.config.Adam")
          .map(name -> "import " + name + ";\n")
          .collect(Collectors.joining());

  @TempDir static Path folder;

  private static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Path.of("docs"))) {
      return Stream.concat(Stream.of(Path.of("README.md")), docs.sorted())
          .filter(page -> page.toString().endsWith(".md"))
          .toList();
    }
  }

  private static List<String> find(Path page, String regex) throws IOException {
    return Pattern.compile(regex)
        .matcher(Files.readString(page))
        .results()
        .map((MatchResult m) -> m.group(1))
        .toList();
  }

  /**
   * Relative paths are moved into a folder of simulated files with the names that the pages use.
   */
  @TestFactory
  List<DynamicTest> javaExamplesCompileAndRun() throws IOException {
    List<String> names = new ArrayList<>();
    StringBuilder source = new StringBuilder(IMPORTS + "public class Examples {\n");
    for (Path page : pages()) {
      for (String block : find(page, "(?s)```java\\n(.*?)```")) {
        String name = page.getFileName().toString().replaceAll("\\W", "_") + names.size();
        source.append(
            "public static void " + name + "() throws Exception {\n" + moved(block) + "}\n");
        // Those that need a cluster are only compiled; the spark module tests what they do.
        names.add(block.contains("Cluster") ? "" : name);
      }
    }
    Class<?> examples = compile(source + "}\n");
    DocsFiles.write(folder);
    return names.stream()
        .filter(name -> !name.isEmpty())
        .map(name -> DynamicTest.dynamicTest(name, () -> examples.getMethod(name).invoke(null)))
        .toList();
  }

  private static String moved(String block) {
    String prefix = folder.toString().replace('\\', '/') + "/";
    return block
        .replace("Path.of(\"", "Path.of(\"" + prefix)
        .replace("File(\"", "File(\"" + prefix);
  }

  private static Class<?> compile(String source) throws IOException {
    Path file = Files.writeString(folder.resolve("Examples.java"), source);
    ByteArrayOutputStream messages = new ByteArrayOutputStream();
    int exit =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                messages,
                messages,
                "-proc:none",
                "-cp",
                System.getProperty("java.class.path"),
                file.toString());
    assertThat(exit).as(messages.toString(StandardCharsets.UTF_8)).isZero();
    try {
      return new URLClassLoader(new URL[] {folder.toUri().toURL()}, DocsTest.class.getClassLoader())
          .loadClass("Examples");
    } catch (ClassNotFoundException e) {
      throw new AssertionError(e);
    }
  }

  @Test
  void linksLeadSomewhereAndTheReadmeListsEveryPage() throws IOException {
    for (Path page : pages()) {
      for (String link : find(page, "\\]\\((?!https?:|#)([^)#]+)[^)]*\\)")) {
        assertThat(page.resolveSibling(link)).as("link in " + page).exists();
      }
      if (page.getParent() != null) {
        assertThat(Path.of("README.md")).content().contains("(docs/" + page.getFileName() + ")");
      }
    }
  }

  @Test
  void anchorsNameAHeading() throws IOException {
    for (Path page : pages()) {
      for (String link : find(page, "\\]\\((?!https?:)([^)#]*#[^)]+)\\)")) {
        String[] parts = link.split("#");
        Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
        assertThat(find(target, "(?m)^#+ (.+)"))
            .map(
                title ->
                    title.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-'))
            .as("%s in %s", link, page)
            .contains(parts[1]);
      }
    }
  }

  @Test
  void theCommandPageNamesEveryCommandAndOption() throws IOException {
    String page = Files.readString(Path.of("docs/cli.md"));
    for (CommandLine command : Main.commandLine().getSubcommands().values()) {
      assertThat(page).contains("`" + command.getCommandName());
      command
          .getCommandSpec()
          .options()
          .forEach(option -> assertThat(page).contains(option.longestName()));
    }
  }
}
