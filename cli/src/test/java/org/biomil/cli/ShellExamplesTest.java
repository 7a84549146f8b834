package org.biomil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.biomil.data.simulate.EcgSimulator;
import org.biomil.training.Trainer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/**
 * Runs the shell blocks of the README and the tutorial in order, with shorter recordings and one
 * epoch. Simulated records stand in for a download.
 */
class ShellExamplesTest {
  private static final Pattern BLOCK = Pattern.compile("(?s)```sh\\n(.*?)```");
  private static final Pattern FILE = Pattern.compile(".*\\.(hea|csv|biomil|html|onnx)");

  @TempDir Path folder;

  @Test
  void theReadmeLeadsFromADownloadToEvents() throws IOException {
    run(Path.of("README.md"));
    assertThat(folder.resolve("pvc.html")).content().contains("<svg");
    assertThat(folder.resolve("beats.csv")).content().startsWith("id,time,label,score");
  }

  @Test
  void theTutorialLeadsFromRecordingsToReportsAndQuotesTheirHeaders() throws IOException {
    Path tutorial = Path.of("docs/tutorial.md");
    run(tutorial);
    assertThat(folder.resolve("test.html")).content().contains("<svg", "Simulated data");
    assertThat(folder.resolve("answer.html")).content().contains("<svg", "Simulated data");
    for (String table : List.of("train.csv", "beats.csv")) {
      assertThat(tutorial).content().contains(Files.readAllLines(folder.resolve(table)).get(0));
    }
  }

  private void run(Path page) throws IOException {
    List<String> commands =
        BLOCK
            .matcher(Files.readString(page))
            .results()
            .flatMap(block -> block.group(1).lines())
            .map(line -> line.replaceFirst("^\\./", "").replaceFirst("\\s+#.*", ""))
            .filter(line -> !line.equals("mvn verify"))
            .toList();
    for (String command : commands) {
      assertThat(command).as(page.toString()).startsWith("biomil ");
      List<String> words = arguments(command);
      switch (words.get(0)) {
        case "demo" -> runSmallDemo(words);
        case "fetch" -> simulateMitBih(words);
        case "simulate" -> runWith(words, "--seconds", "20");
        case "train" -> runWith(words, "--set", "epochs=1", "--set", "ensemble=1");
        default -> runWith(words);
      }
    }
  }

  private void runSmallDemo(List<String> words) {
    assertThat(words).containsExactly("demo");
    DemoCommand demo =
        new DemoCommand(
            EcgSimulator.defaults().subjects(8).seconds(40),
            Trainer.of("lpanet").set("epochs", 1).set("ensemble", 1));
    StringWriter printed = new StringWriter();
    int exit =
        new CommandLine(demo)
            .setOut(new PrintWriter(printed))
            .setErr(new PrintWriter(printed))
            .execute("--out", folder.resolve("demo").toString());
    assertThat(exit).as(printed.toString()).isZero();
    assertThat(folder.resolve("demo/report.html")).content().contains("<svg");
  }

  private static void runWith(List<String> words, String... further) {
    words.addAll(List.of(further));
    Cli.ok(words.toArray());
  }

  /** Splits a command and expands its patterns as a shell in {@link #folder} would. */
  private List<String> arguments(String command) throws IOException {
    List<String> arguments = new ArrayList<>();
    String[] words = command.split(" +");
    for (int i = 1; i < words.length; i++) {
      if (words[i].matches(".*[*?\\[].*")) {
        arguments.addAll(expand(words[i]));
      } else if (FILE.matcher(words[i]).matches() || words[i - 1].equals("--out")) {
        arguments.add(folder.resolve(words[i]).toString());
      } else {
        arguments.add(words[i]);
      }
    }
    return arguments;
  }

  private List<String> expand(String pattern) throws IOException {
    int slash = pattern.lastIndexOf('/') + 1;
    List<String> names = new ArrayList<>();
    try (DirectoryStream<Path> files =
        Files.newDirectoryStream(
            folder.resolve(pattern.substring(0, slash)), pattern.substring(slash))) {
      files.forEach(file -> names.add(file.toString()));
    }
    assertThat(names).as(pattern).isNotEmpty();
    return names.stream().sorted().toList();
  }

  private static void simulateMitBih(List<String> fetch) throws IOException {
    Main.commandLine().parseArgs(fetch.toArray(String[]::new));
    assertThat(fetch).contains("mitdb");
    Path out = Path.of(fetch.get(fetch.indexOf("--out") + 1));
    List<Integer> records = List.of(111, 119, 121, 124, 200, 203, 210, 221, 233);
    Cli.ok("simulate", "ecg", "--out", out, "--subjects", records.size(), "--seconds", 40);
    for (int i = 0; i < records.size(); i++) {
      for (String extension : List.of(".hea", ".atr")) {
        Files.move(
            out.resolve("ecg00" + (i + 1) + extension), out.resolve(records.get(i) + extension));
      }
    }
  }
}
