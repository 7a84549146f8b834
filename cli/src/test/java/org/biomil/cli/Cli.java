package org.biomil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import org.biomil.inference.internal.Json;

/** One run of the command line inside the test's JVM. */
record Cli(int exit, String out, String err) {
  static Cli run(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = Arrays.stream(args).map(String::valueOf).toArray(String[]::new);
    int exit = Main.run(new PrintWriter(out), new PrintWriter(err), words);
    return new Cli(exit, out.toString(), err.toString());
  }

  /** Runs a command that must succeed. */
  static Cli ok(Object... args) {
    Cli run = run(args);
    assertThat(run.exit).as(run.err).isZero();
    return run;
  }

  /** Runs a command that must be refused as bad input, and returns the message. */
  static String refused(Object... args) {
    Cli run = run(args);
    assertThat(run.exit).as(run.err).isEqualTo(2);
    assertThat(run.err).doesNotContain("\tat ").doesNotContain("Exception");
    return run.err;
  }

  JsonNode json() {
    try {
      return Json.MAPPER.readTree(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
