package org.biomil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What the user sees when the system, rather than the data, is at fault. */
class FailureMessagesTest {
  private static final String SIGNAL = "time,x\n0,1\n0.01,2\n";

  @TempDir Path folder;

  @Test
  void noFailureIsShownAsTheNameOfAnException() {
    Map<Throwable, String> cases =
        Map.of(
            new NullPointerException(), "null pointer",
            new StackOverflowError(), "stack overflow",
            new ExceptionInInitializerError(new IllegalStateException("no clock")), "no clock",
            new CompletionException(new ArithmeticException("/ by zero")), "/ by zero",
            new RuntimeException("step 3: java.lang.IllegalStateException: bad"), "step 3: bad",
            new UncheckedIOException(new AccessDeniedException("a")), "a: permission denied",
            new UncheckedIOException("no log", new EOFException()), "no log: the data ends",
            new NoClassDefFoundError("a/B"), "installation is missing");
    cases.forEach(
        (problem, words) -> {
          ErrorMessage message = ErrorMessage.of(problem);
          assertThat(message.text()).contains(words).doesNotContain("Exception", "Error", "java.");
          assertThat(message.exitCode()).isOne();
        });
  }

  @Test
  void tooManyFeaturesAreRefusedAsFeatures() throws IOException {
    int width = 65_537;
    String names = IntStream.range(0, width).mapToObj(f -> ",f" + f).collect(Collectors.joining());
    String table =
        "bag,label" + names + "\n1,a" + ",0".repeat(width) + "\n2,b" + ",1".repeat(width);
    Path data = Files.writeString(folder.resolve("wide.csv"), table);
    assertThat(Cli.refused("train", "--model", "mil", "--data", data, "--out", folder.resolve("m")))
        .contains("at most 65536 features, found 65537");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFullDeviceIsAFailure() throws Exception {
    Path signal = Files.writeString(folder.resolve("x.csv"), SIGNAL);
    assertThat(launch(Redirect.to(new File("/dev/full")), "inspect", "x.csv", "--json")).isOne();
    assertThat(folder.resolve("err")).content().contains("standard output cannot be written");
    assertThat(Cli.run("convert", signal, "--out", "/dev/full").exit()).isOne();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void standardOutputIsAppendedToAndHoldsOnlyTheTable() throws Exception {
    Path signal = Files.writeString(folder.resolve("x.csv"), SIGNAL);
    Cli.ok("convert", signal, "--out", folder.resolve("plain.csv"));
    Path all = Files.writeString(folder.resolve("all.csv"), "earlier\n");
    assertThat(launch(Redirect.appendTo(all.toFile()), "convert", "x.csv", "--out", "/dev/stdout"))
        .isZero();
    assertThat(all).hasContent("earlier\n" + Files.readString(folder.resolve("plain.csv")));
  }

  @Test
  void aNativeCacheThatCannotBeWrittenIsNamed() throws Exception {
    Files.createDirectories(folder.resolve("cache/.lock"));
    Files.writeString(folder.resolve("bags.csv"), "bag,label,x\n1,a,0\n2,b,5\n3,a,1\n4,b,6\n");
    assertThat(launch(Redirect.DISCARD, "train", "--model=nddf", "--data=bags.csv", "--out=m"))
        .isOne();
    assertThat(folder.resolve("err"))
        .content()
        .contains("400 MB", folder.resolve("cache").toString(), "javacpp.cachedir=")
        .doesNotContain("Exception");
  }

  /** Runs a process whose native cache is in the folder, and leaves its messages in {@code err}. */
  private int launch(Redirect output, String... arguments) throws Exception {
    List<String> words = new ArrayList<>();
    words.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    words.add("@" + Path.of("cli/src/dist/bin/java.options").toAbsolutePath());
    words.add("-XX:TieredStopAtLevel=1");
    words.add("-Dorg.bytedeco.javacpp.cachedir=" + folder.resolve("cache"));
    words.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    words.addAll(List.of(arguments));
    return new ProcessBuilder(words)
        .directory(folder.toFile())
        .redirectOutput(output)
        .redirectError(folder.resolve("err").toFile())
        .start()
        .waitFor();
  }
}
