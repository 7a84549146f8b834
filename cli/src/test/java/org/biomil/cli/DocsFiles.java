package org.biomil.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.biomil.data.Recording;
import org.biomil.data.Recordings;
import org.biomil.data.internal.wfdb.WfdbWriter;

/** Small simulated stand-ins for the files that the manual's examples name. */
final class DocsFiles {
  private DocsFiles() {}

  static void write(Path folder) throws IOException {
    Cli.ok("simulate", "ecg", "--out", folder, "--subjects", 8, "--seconds", 40);
    Cli.ok("simulate", "ecg", "--out", folder.resolve("ecg"), "--subjects", 40, "--seconds", 10);
    Files.copy(folder.resolve("train.csv"), folder.resolve("strips.csv"));
    Path model = folder.resolve("pvc.biomil");
    Cli.ok(
        "train",
        "--model",
        "lpanet",
        "--data",
        folder.resolve("train.csv"),
        "--out",
        model,
        "--set",
        "epochs=1");
    Cli.ok("export", model, "--dl4j", folder.resolve("pvc.zip"), "--member", 1);

    Cli.ok("simulate", "ecg", "--out", folder.resolve("long"), "--subjects", 4, "--seconds", 120);
    Recording patient = Recordings.open(folder.resolve("long/ecg001.hea"));
    for (String record : List.of("100", "106", "119")) {
      double[][] samples = {patient.read(0, 0, 120 * 360)};
      WfdbWriter.write(
          folder.resolve("mitdb/" + record), patient.channels(), samples, List.of("simulated"));
      Files.copy(folder.resolve("long/ecg001.atr"), folder.resolve("mitdb/" + record + ".atr"));
    }

    Cli.ok("simulate", "mupt", "--out", folder.resolve("mupt"));
    Cli.ok("simulate", "semg", "--out", folder.resolve("semg"), "--subjects", 10, "--strips", 5);
    Cli.ok("simulate", "bcg", "--out", folder.resolve("bcg"), "--subjects", 2, "--seconds", 120);
    Cli.ok(
        "train",
        "--model",
        "dl-fumi",
        "--data",
        folder.resolve("bcg/s01-train.csv"),
        "--out",
        folder.resolve("me.biomil"));
    Files.writeString(folder.resolve("musk1.csv"), "1,1,0.5,2\n1,1,0.7,3\n0,2,0.1,4\n");
    Files.writeString(folder.resolve("rows.csv"), ("0.5,".repeat(999) + "0.5\n").repeat(3));
  }
}
