package org.biomil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The options that say where labels come from. */
class LabelOptionsTest {
  @TempDir Path folder;
  private Path out;

  @BeforeEach
  void writeRecords() throws IOException {
    out = folder.resolve("m.csv");
    Files.write(folder.resolve("x.dat"), new byte[400]);
    for (String name : List.of("p1_a", "p1_b")) {
      String codes = name.endsWith("a") ? "164889003,59118001" : "426783006";
      Files.writeString(folder.resolve(name + ".hea"), name + " 1 10 200\nx.dat 16\n#Dx: " + codes);
    }
    Files.write(folder.resolve("p1_a.atr"), new byte[] {9, 4, 0, 0});
  }

  @Test
  void theLastLineSaysThatAMarkOccursNowhere() {
    Cli run = Cli.ok("windows", folder.resolve("p1_a.hea"), "--label-from", "atr:V", "--out", out);
    assertThat(run.out().strip()).endsWith("no annotation is 'V'; the recordings have [N]");
  }

  @Test
  void wholeRecordingsTakeTheirLabelsFromHeadersAndClassesCanBeChosenLater() {
    Cli.ok(
        "windows",
        folder,
        "--whole",
        "--label-from",
        "hea:Dx",
        "--subject-from",
        "name:^[^_]+",
        "--out",
        out);
    assertThat(out)
        .hasContent(
            """
            file,label,subject,start,end,id,beats
            p1_a.hea,164889003|59118001,p1,0,20,p1_a,p1_a.atr
            p1_b.hea,426783006,p1,0,20,p1_b,
            """);
    assertThat(
            Cli.ok("inspect", out, "--classes", "AF=164889003", "--json")
                .json()
                .findValuesAsText("label"))
        .containsExactly("AF", "none");
    assertThat(Cli.refused("windows", folder, "--whole", "--seconds", 5, "--out", out))
        .contains("either --whole");
  }
}
