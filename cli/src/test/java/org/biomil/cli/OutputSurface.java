package org.biomil.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/**
 * The columns of every CSV file that a command writes, each with its position, and the keys of the
 * metrics in {@code --json}. They are read from real runs on the saved models and simulated data.
 */
final class OutputSurface {
  private static final Path FIXTURES = Path.of("cli/src/test/fixtures");

  private final List<String> lines = new ArrayList<>();
  private final Path folder;

  private OutputSurface(Path folder) {
    this.folder = folder;
  }

  static List<String> lines() {
    try {
      OutputSurface surface = new OutputSurface(Files.createTempDirectory("biomil-surface"));
      try {
        surface.addSimulations();
        surface.addTables();
        surface.addPredictions();
        surface.addMetrics();
        return surface.lines;
      } finally {
        FileUtils.deleteDirectory(surface.folder.toFile());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void addSimulations() throws IOException {
    simulate("ecg", "--subjects", 4, "--seconds", 40);
    simulate("semg", "--subjects", 4, "--strips", 10);
    simulate("mupt", "--muscles", 12);
    simulate("needle", "--subjects", 1, "--rate", 4000);
    simulate("bcg", "--subjects", 1, "--seconds", 180);
  }

  private void simulate(String kind, Object... options) throws IOException {
    run(List.of("simulate", kind, "--out", file(kind)), options);
    try (Stream<Path> files = Files.list(file(kind))) {
      for (Path table : files.filter(path -> path.toString().endsWith(".csv")).toList()) {
        if (!table.getFileName().toString().matches(".*(train|test)\\.csv")) {
          addColumns("simulate " + kind + " " + table.getFileName(), table);
        }
      }
    }
  }

  private void addTables() throws IOException {
    Path ecg = file("ecg/ecg001.hea");
    Path bags = file("mupt/bags.csv");
    write("convert --out", ecg, "--end", 1);
    write("windows --out", ecg, "--label-from", "atr:V");
    Files.writeString(file("ecg/ecg001.marks.csv"), "onset,duration,label\n5,30,AFIB\n");
    write("windows --out", ecg, "--label-from", "marks.csv:AFIB", "--rate", 360);
    List<String> needles = Files.readAllLines(file("needle/manifest.csv"));
    write(
        "motor-units --out", "--data", Files.write(file("needle/one.csv"), needles.subList(0, 2)));
    write("compare --stability", "--model", "nddf:vote", "--data", bags, "--folds", 2);
    Path space = Files.writeString(file("space.yaml"), "shrinkage: [0.1, 0.2]\n");
    run(
        List.of("tune", "--model", "nddf:vote", "--data", bags, "--space", space),
        new Object[] {"--trials", 1, "--folds", 2, "--out", file("best")});
    addColumns("tune MODEL.trials.csv", file("best.trials.csv"));
  }

  private void addPredictions() throws IOException {
    predict("format-1/ecg/lpanet", "--events", "--episodes", "--embeddings", "--bag-embeddings");
    predict("format-2/ecg/lpanet-beats");
    predict("format-1/ecg/cnn");
    predict("format-1/semg/bioenet");
    predict("format-1/bcg/dl-fumi", "--events", "--heart-rate");
    predict("rocket/rocket");
    for (String family : List.of("mil", "bif", "fib", "nddf")) {
      predict("format-1/muscles/" + family);
    }
  }

  private void predict(String fixture, String... further) throws IOException {
    Path model = model(fixture);
    List<String> options =
        Stream.concat(Stream.of("--out", "--instances"), Stream.of(further)).toList();
    run(
        List.of("predict", model, "--data", model.resolveSibling("data.csv")),
        options.stream().flatMap(option -> Stream.of(option, file(option + ".csv"))).toArray());
    for (String option : options) {
      addColumns("predict " + Path.of(fixture).getFileName() + " " + option, file(option + ".csv"));
    }
  }

  private void addMetrics() throws IOException {
    Files.writeString(file("ecg/flat.csv"), "time,MLII\n0,0\n0.01,0\n0.02,0\n");
    Path lasting =
        Files.writeString(
            file("ecg/lasting.csv"),
            "file,label,episodes\necg001.hea,V,ecg001.marks.csv\nflat.csv,none,\n");
    evaluate("classes", "format-1/ecg/lpanet", file("ecg/manifest.csv"));
    evaluate("classes", "format-1/ecg/lpanet", lasting, "--reference-label", "V=AFIB");
    evaluate("grades", "format-1/semg/bioenet", file("semg/manifest.csv"));
    evaluate("beats", "format-1/bcg/dl-fumi", file("bcg/manifest.csv"));
  }

  private void evaluate(String target, String fixture, Path data, Object... options) {
    run(List.of("evaluate", model(fixture), "--data", data, "--json"), options)
        .json()
        .get("metrics")
        .fieldNames()
        .forEachRemaining(key -> lines.add("metric " + target + " " + key));
  }

  /** Runs a command whose {@code output}, such as {@code convert --out}, is one table. */
  private void write(String output, Object... options) throws IOException {
    String[] words = output.split(" ");
    run(List.of(words[0], words[1], file("table.csv")), options);
    addColumns(output, file("table.csv"));
  }

  /** The first dimension of an embedding stands for all. */
  private void addColumns(String output, Path table) throws IOException {
    String[] names = Files.readAllLines(table).get(0).split(",");
    for (int i = 0; i < names.length && !names[i].equals("e2"); i++) {
      lines.add("column " + output + " " + (i < 9 ? "0" : "") + (i + 1) + " " + names[i]);
    }
  }

  private static Cli run(List<Object> command, Object[] options) {
    return Cli.ok(Stream.concat(command.stream(), Stream.of(options)).toArray());
  }

  private static Path model(String fixture) {
    return FIXTURES.resolve(fixture + ".biomil");
  }

  private Path file(String name) {
    return folder.resolve(name);
  }
}
