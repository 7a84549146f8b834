package org.biomil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The built archive, unpacked in a folder with a space in its name and run as real processes. */
@DisabledOnOs(OS.WINDOWS)
@Timeout(value = 5, unit = TimeUnit.MINUTES)
@Execution(ExecutionMode.CONCURRENT)
class InstallationIT {
  @TempDir static Path temporary;
  private static Path folder;

  /** Holds the output of this test's latest command. */
  @TempDir Path logs;

  @BeforeAll
  static void unpack() throws Exception {
    folder = Files.createDirectory(temporary.resolve("my tools"));
    Path archive;
    try (Stream<Path> built = Files.list(Path.of("cli/target"))) {
      archive = built.filter(file -> file.toString().endsWith(".tar.gz")).findFirst().orElseThrow();
    }
    assertThat(Files.size(archive)).isLessThan(250_000_000);
    Process tar =
        new ProcessBuilder(
                "tar", "xzf", archive.toString(), "--strip-components=1", "-C", folder.toString())
            .start();
    assertThat(tar.waitFor()).isZero();
    run("simulate ecg --out ecg --subjects 8 --seconds 100", temporary);
  }

  private static Process start(String command, Path logs) throws IOException {
    List<String> words = new ArrayList<>(List.of(folder.resolve("bin/biomil").toString()));
    words.addAll(List.of(command.split(" ")));
    return new ProcessBuilder(words)
        .directory(folder.toFile())
        .redirectOutput(logs.resolve("out.txt").toFile())
        .redirectError(logs.resolve("err.txt").toFile())
        .start();
  }

  private String run(String command) throws Exception {
    return run(command, logs);
  }

  private static String run(String command, Path logs) throws Exception {
    int exit = start(command, logs).waitFor();
    assertThat(exit).as(Files.readString(logs.resolve("err.txt"))).isZero();
    return Files.readString(logs.resolve("out.txt"));
  }

  @Test
  void theNoticesListExactlyTheLibrariesThatAreShipped() throws IOException {
    List<String> listed =
        Files.readAllLines(folder.resolve("THIRD-PARTY.txt")).stream()
            .filter(line -> line.startsWith("* "))
            .flatMap(line -> Stream.of(line.substring(line.lastIndexOf(": ") + 2).split(" ")))
            .toList();
    try (Stream<Path> files = Files.walk(folder.resolve("lib"))) {
      assertThat(
              files
                  .map(file -> file.getFileName().toString())
                  .filter(name -> name.endsWith(".jar") && !name.startsWith("biomil-"))
                  .map(name -> name.replaceFirst("-\\d.*", ""))
                  .distinct())
          .as("cli/src/dist/THIRD-PARTY.txt")
          .containsExactlyInAnyOrderElementsOf(listed);
    }
  }

  @Test
  void aSearchAndBothExportsFindTheirLibraries() throws Exception {
    run("simulate mupt --out mupt --muscles 12");
    run("tune --model mil --data mupt/bags.csv --trials 2 --folds 2 --out best.biomil");
    run("export best.biomil --onnx best.onnx --dl4j best.zip");
    assertThat(folder.resolve("best.onnx")).isNotEmptyFile();
    assertThat(folder.resolve("best.zip")).isNotEmptyFile();
  }

  @Test
  void sharedClassesChangeNoOutput() throws Exception {
    String help = run("--help");
    String inspected = run("inspect ecg/ecg001.hea");
    Process share =
        new ProcessBuilder(folder.resolve("bin/share-classes").toString())
            .redirectErrorStream(true)
            .start();
    String complaints = new String(share.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(share.waitFor()).as(complaints).isZero();
    assertThat(folder.resolve("classes/archive.jsa")).isNotEmptyFile();
    assertThat(run("--help")).isEqualTo(help).contains("predict");
    assertThat(run("inspect ecg/ecg001.hea")).isEqualTo(inspected);
    assertThat(logs.resolve("err.txt")).isEmptyFile();
  }

  @Test
  void aKilledRunResumesToTheSameModelWhichPredictsInANewProcess() throws Exception {
    String train =
        "train --model lpanet --data ecg/train.csv --set epochs=20 --set ensemble=2 --out ";
    run(train + "whole.biomil");

    Process doomed = start(train + "killed.biomil", logs);
    while (doomed.isAlive() && !Files.exists(folder.resolve("killed.biomil.checkpoint"))) {
      Thread.sleep(5);
    }
    doomed.destroyForcibly().waitFor();
    assertThat(folder.resolve("killed.biomil")).doesNotExist();
    assertThat(folder.resolve("killed.biomil.checkpoint")).exists();
    run(train + "killed.biomil --resume");
    assertThat(folder.resolve("killed.biomil"))
        .hasSameBinaryContentAs(folder.resolve("whole.biomil"));

    run("predict killed.biomil --data ecg/test.csv --out p.csv --events e.csv");
    assertThat(logs.resolve("err.txt")).as("no library noise").isEmptyFile();
    assertThat(Files.readAllLines(folder.resolve("p.csv")))
        .hasSameSizeAs(Files.readAllLines(folder.resolve("ecg/test.csv")));
    assertThat(Files.readAllLines(folder.resolve("e.csv")))
        .first()
        .isEqualTo("id,time,label,score");
  }
}
