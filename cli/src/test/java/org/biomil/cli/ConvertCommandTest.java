package org.biomil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import org.biomil.data.Annotation;
import org.biomil.data.Signals;
import org.biomil.data.internal.wfdb.WfdbWriter;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConvertCommandTest {
  @TempDir Path folder;
  private Path record;
  private Path out;

  @BeforeEach
  void writeTwoRates() {
    Signals.write(
        folder.resolve("r.dat"),
        new byte[] {(byte) 130, (byte) 134, (byte) 138, (byte) 132, (byte) 136, 0});
    Signals.write(
        folder.resolve("r.hea"),
        "r 2 2 2\nr.dat 80x2 2/uV 8 0 0 0 0 II\nr.dat 80 1/mmHg 8 0 0 0 0 ABP\n");
    record = folder.resolve("r");
    out = folder.resolve("r.csv");
  }

  @Test
  void writesTimeThenPhysicalValues() {
    Cli.ok("convert", record, "--out", out);
    assertThat(out).hasContent("time,II,ABP\n0,1,10\n0.25,3,10\n0.5,2,\n0.75,4,\n");
    Cli.ok("convert", record, "--out", out, "--average", "--units");
    assertThat(out).hasContent("time,II [uV],ABP [mmHg]\n0,2,10\n0.5,3,\n");
    Cli.ok("convert", record, "--out", out, "--digital", "--channels", "abp", "--start", 0.5);
    assertThat(out).hasContent("time,ABP\n0.5,-128\n");
  }

  @Test
  void harmsNothingOnBadInput() {
    Signals.write(out, "time,a\n0,1\n0.5,2\n");
    assertThat(Cli.refused("convert", record, "--out", folder.resolve("r.dat"))).contains("input");
    assertThat(Cli.refused("convert", record, "--out", out, "--channels", "V5")).contains("ABP");
    assertThat(Cli.refused("convert", record, "--out", out, "--start", 9)).contains("1.0 s");
    assertThat(Cli.refused("convert", out, "--out", folder.resolve("x.csv"), "--digital"))
        .contains("physical");
    assertThat(out).hasContent("time,a\n0,1\n0.5,2\n");
    assertThat(folder.resolve("x.csv")).doesNotExist();
  }

  @Test
  void inspectShowsChannelsGapsAndAnnotations() {
    WfdbWriter.writeAnnotations(folder.resolve("r.atr"), 2, List.of(new Annotation(0.5, 0, "V")));
    JsonNode summary = Cli.ok("inspect", record, "--json").json();
    assertThat(summary.get("duration").asDouble()).isEqualTo(1);
    assertThat(summary.at("/channels/0/rate").asDouble()).isEqualTo(4);
    assertThat(summary.at("/channels/1/unit").asText()).isEqualTo("mmHg");
    assertThat(summary.at("/channels/1/gaps").asInt()).isEqualTo(1);
    assertThat(summary.at("/annotations/atr/V").asInt()).isEqualTo(1);
  }
}
