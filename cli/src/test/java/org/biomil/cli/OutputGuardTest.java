package org.biomil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** No output of any command replaces a file that belongs to an input. */
class OutputGuardTest {
  @TempDir Path folder;

  @BeforeEach
  void writeInputs() throws IOException {
    write("one.hea", "one 1 100 400\nsamples.bin 16 200 16 0 0 0 0 ECG\n");
    write("long.hea", "long/2 1 100 800\nfirst 400\nsecond 400\n");
    write("first.hea", "first 1 100 400\nfirst.dat 16 200 16 0 0 0 0 ECG\n");
    write("second.hea", "second 1 100 400\nlater.bin 16 200 16 0 0 0 0 ECG\n");
    for (String name : List.of("samples.bin", "first.dat", "later.bin")) {
      write(name, "\1\2\3\4".repeat(200));
    }
    for (String name : List.of("one.atr", "second.qrs", "plain.marks", "model", "other.edf")) {
      write(name, "\1\4\0\0");
    }
    write("one.csv", "time,label\n1,V\n");
    write("plain.csv", "time,ECG\n0,1\n1,2\n2,1\n3,2\n4,1\n");
    write("truth.csv", "time\n1\n2\n");
    write("list.csv", "file,label,beats\none,a,truth.csv\nlong.hea,b,\nplain.csv,a,\n");
  }

  @Test
  void everyPathArgumentSaysWhetherItIsReadOrWritten() {
    List<ArgSpec> paths =
        commands().flatMap(c -> c.args().stream()).filter(OutputGuardTest::namesFile).toList();
    assertThat(paths).hasSizeGreaterThan(30);
    for (ArgSpec argument : paths) {
      String name = argument.command().qualifiedName() + ": " + argument;
      assertThat(argument.auxiliaryTypes()).as(name).containsExactly(Path.class);
      assertThat(argument.type()).as(name).isIn(Path.class, List.class);
      assertThat(reads(argument))
          .as(name + " needs @Reads or @Writes")
          .isNotEqualTo(writes(argument));
      assertThat(argument.command().userObject()).as(name).isInstanceOf(Action.class);
    }
  }

  @Test
  void noOutputOfAnyCommandMayBeOneOfItsInputs() throws IOException {
    Path precious = write("precious.csv", "id,prediction\n");
    int pairs = 0;
    for (CommandSpec command : commands().toList()) {
      for (ArgSpec input : command.args().stream().filter(OutputGuardTest::reads).toList()) {
        for (ArgSpec output : command.args().stream().filter(OutputGuardTest::writes).toList()) {
          assertThat(Cli.refused(arguments(command, List.of(input, output), precious)))
              .as("%s and %s", input, output)
              .containsPattern("precious.csv: is (an input|not a folder)");
          pairs++;
        }
      }
    }
    assertThat(pairs).isGreaterThan(30);
    assertThat(precious).hasContent("id,prediction\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "list.csv",
        "one.hea",
        "samples.bin",
        "one.atr",
        "one.csv",
        "truth.csv",
        "long.hea",
        "second.hea",
        "later.bin",
        "second.qrs",
        "plain.csv",
        "plain.marks"
      })
  void whatAManifestListsIsSparedUnderEveryName(String name) throws IOException {
    Path file = folder.resolve(name);
    Path links = Files.createDirectory(folder.resolve("links"));
    Path symbolic = Files.createSymbolicLink(links.resolve("symbolic"), file);
    Path hard = Files.createLink(links.resolve("hard"), file);
    Path viaFolder = Files.createSymbolicLink(links.resolve("up"), folder).resolve(name);
    Map<String, String> before = contents();
    Path data = folder.resolve("list.csv");
    Path model = folder.resolve("model");
    for (Path out : List.of(file, symbolic, hard, viaFolder, links.resolve("../" + name))) {
      // The model is no model, so these are refused before it is loaded.
      assertRefused("predict", model, "--data", data, "--out", links.resolve("x"), "--events", out);
      assertRefused("evaluate", model, "--data", data, "--report", out);
      assertRefused("train", "--model", "lpanet", "--data", data, "--out", out);
    }
    assertThat(contents()).isEqualTo(before);
  }

  @Test
  void aRecordingNamedOnTheCommandLineIsSparedWhole() throws IOException {
    Map<String, String> before = contents();
    for (String name : List.of("samples.bin", "one.atr", "other.edf", "first.dat")) {
      Path out = folder.resolve(name);
      assertRefused("convert", folder.resolve("one"), "--out", out);
      assertRefused("windows", folder.resolve("one.hea"), "--seconds", 1, "--out", out);
      assertRefused("predict", folder.resolve("model"), folder.resolve("one.hea"), "--out", out);
    }
    assertThat(contents()).isEqualTo(before);
  }

  @Test
  void companionsOfOtherFormatsAreSpared() throws IOException {
    write(
        "brain.vhdr",
        """
        Brain Vision Data Exchange Header File Version 1.0
        [Common Infos]
        DataFile=renamed.eeg
        MarkerFile=renamed.vmrk
        NumberOfChannels=1
        SamplingInterval=10000
        [Channel Infos]
        Ch1=Cz,,1,uV
        """);
    write("renamed.eeg", "\1\2".repeat(200));
    write("renamed.vmrk", "Brain Vision Data Exchange Marker File, Version 1.0\n[Marker Infos]\n");
    for (String name : List.of("renamed.eeg", "renamed.vmrk")) {
      assertRefused("convert", folder.resolve("brain.vhdr"), "--out", folder.resolve(name));
    }
    Path packed = folder.resolve("packed.csv.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
      Files.copy(folder.resolve("plain.csv"), out);
    }
    assertRefused("convert", packed, "--out", write("packed.stages.csv", "onset,stage\n0,W\n"));
  }

  @Test
  void aFolderOfRecordingsIsSparedButMayHoldItsResults() throws IOException {
    Path data = folder.resolve("data");
    for (String label : List.of("a", "b")) {
      Files.copy(
          folder.resolve("plain.csv"),
          Files.createDirectories(data.resolve(label)).resolve("x.csv"));
    }
    Path notes = write("data/README", "Recorded in May.");
    Map<String, String> before = contents();
    for (Path out : List.of(data.resolve("b/x.csv"), notes)) {
      assertRefused("train", "--model", "lpanet", "--data", data, "--out", out);
      assertRefused("windows", data, "--whole", "--out", out);
    }
    assertThat(contents()).isEqualTo(before);
    for (int run = 0; run < 2; run++) {
      Cli.ok("windows", data, "--whole", "--out", data.resolve("all.csv"));
      assertThat(Files.readAllLines(data.resolve("all.csv"))).hasSize(3);
    }
  }

  @Test
  void filesThatACommandNamesItselfAreGuardedToo() throws IOException {
    for (String ending : List.of(".checkpoint", ".search", ".trials.csv", ".yaml")) {
      Path data = write("best" + ending, "bag,label,x\n1,a,0\n");
      assertRefused("tune", "--model", "mil", "--data", data, "--out", folder.resolve("best"));
    }
    Path out = folder.resolve("best");
    Path checkpoint = folder.resolve("best.checkpoint");
    assertRefused("train", "--model", "mil", "--data", checkpoint, "--out", out);
    assertRefused("simulate", "--from", write("test.csv", "a model"), "--out", folder);
    assertThat(Cli.refused("train", "--data", "x", "--out", out, "--report", checkpoint))
        .contains("two outputs");
  }

  @Test
  void twoOutputsMayNotMeetThroughALink() throws IOException {
    Path out = folder.resolve("new.csv");
    Path link = Files.createSymbolicLink(folder.resolve("link.csv"), out);
    assertThat(Cli.refused("predict", "m", "r", "--out", out, "--events", link))
        .contains("two outputs");
  }

  @ParameterizedTest
  @ValueSource(strings = {"first.csv", "first.txt", "first.strips.csv"})
  void aResultNamedAfterItsRecordingMayBeWrittenAgain(String name) {
    Path out = folder.resolve(name);
    for (int run = 0; run < 2; run++) {
      Cli.ok("convert", folder.resolve("first.hea"), "--out", out);
      assertThat(out).content().startsWith("time,ECG");
      Cli.ok("windows", folder.resolve("first.hea"), "--seconds", 1, "--out", out);
      assertThat(out).content().startsWith("file,");
    }
  }

  private static void assertRefused(Object... arguments) {
    assertThat(Cli.refused(arguments)).as(Arrays.toString(arguments)).contains("is an input");
  }

  /** A command line that gives {@code file} to the {@code chosen}, and fills what else it must. */
  private Object[] arguments(CommandSpec command, List<ArgSpec> chosen, Path file) {
    List<Object> words = new ArrayList<>(List.of(command.qualifiedName().split(" ")));
    words.remove(0);
    for (ArgSpec argument : command.args()) {
      if (chosen.contains(argument) || argument.required()) {
        if (argument instanceof OptionSpec option) {
          words.add(option.longestName());
        }
        Object filler = namesFile(argument) ? folder.resolve("absent" + words.size()) : 1;
        words.add(chosen.contains(argument) ? file : filler);
      }
    }
    return words.toArray();
  }

  private static Stream<CommandSpec> commands() {
    return withSubcommands(Main.commandLine());
  }

  private static Stream<CommandSpec> withSubcommands(CommandLine line) {
    return Stream.concat(
        Stream.of(line.getCommandSpec()),
        line.getSubcommands().values().stream().flatMap(OutputGuardTest::withSubcommands));
  }

  private static boolean namesFile(ArgSpec argument) {
    return Stream.of(argument.auxiliaryTypes()).anyMatch(List.of(Path.class, File.class)::contains)
        || argument.paramLabel().matches("FILE|DIR|MODEL|MANIFEST|RECORDING|[A-Z]+\\.[a-z]+");
  }

  private static boolean reads(ArgSpec argument) {
    return PathArguments.mark(argument, Reads.class).isPresent();
  }

  private static boolean writes(ArgSpec argument) {
    return PathArguments.mark(argument, Writes.class).isPresent();
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Map<String, String> contents() throws IOException {
    Map<String, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        contents.put(file.toString(), Files.readString(file));
      }
    }
    return contents;
  }
}
