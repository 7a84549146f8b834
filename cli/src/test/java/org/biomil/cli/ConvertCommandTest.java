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
  void sparesAllFilesOfABrainVisionRecording() {
    Path header =
        Signals.write(
            folder.resolve("night.vhdr"),
            "[Common Infos]\nDataFile=a.eeg\nMarkerFile=b.vmrk\nNumberOfChannels=1\nSamplingInterval=4000\n");
    for (Path part :
        List.of(
            Signals.write(folder.resolve("a.eeg"), "1234"),
            Signals.write(folder.resolve("b.vmrk"), "1234"))) {
      assertThat(Cli.refused("convert", header, "--out", part)).contains("input");
      assertThat(part).hasContent("1234");
    }
  }

  @Test
  void theEscapesReachTheFilesOfAManifest() {
    Path table = Signals.write(folder.resolve("odd.csv"), "7,7\n9,9\n3,0\n1,500\n4,1000\n2,1500\n");
    Cli.ok("convert", table, "--out", out, "--skip-rows", 2, "--time-column", "2 (ms)");
    assertThat(out).hasContent("time,ch1\n0,3\n0.5,1\n1,4\n1.5,2\n");
    Path manifest = Signals.write(folder.resolve("list.csv"), "file,label\nodd.csv,a\n");
    assertThat(Cli.refused("inspect", manifest)).contains("--rate");
    Cli.ok("inspect", manifest, "--skip-rows", 2, "--time-column", "2 (ms)");
  }

  @Test
  void inspectShowsWhatWasSkippedAndWhereTheRateCameFrom() {
    Path table =
        Signals.write(
            folder.resolve("export.csv"),
            "File,night one\nSample rate,250 Hz\nnSeq,ecg\n0,5\n1,3\n2,4\n");
    JsonNode shown = Cli.ok("inspect", table, "--json").json();
    assertThat(shown.get("rate from").asText()).isEqualTo("line 2");
    assertThat(shown.get("not channels").get(0).asText()).isEqualTo("'nSeq' (counter)");
    assertThat(shown.get("skipped lines").get("1").asText()).isEqualTo("File,night one");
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
