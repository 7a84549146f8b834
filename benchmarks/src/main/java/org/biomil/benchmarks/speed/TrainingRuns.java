package org.biomil.benchmarks.speed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.biomil.benchmarks.Benchmarks;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.benchmarks.ecg.MitBih;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.data.ReadOptions;
import org.biomil.data.simulate.EcgSimulator;
import org.biomil.training.internal.Recipe;

/**
 * Whole commands that train, from a cold start, beside PyTorch on the same network and passes.
 *
 * @param share of the bags and epochs; below 1 for a trial run
 * @param epochs of the default {@code lpanet} on both sides; 0 for its own choice
 */
record TrainingRuns(Bench bench, Launcher biomil, double share, int epochs) {
  private static final String PEER = "benchmarks/python/torch_train.py";
  private static final int FOLDS = 10;

  /** Runs of a few seconds are repeated. */
  private static final int BRIEF_REPEATS = 3;

  /** 346 MB as floats at the model's rate. */
  private static final int STREAMED_SUBJECTS = 16;

  private static final int STREAMED_SECONDS = 12 * 3600;

  private record Pair(Processes.Result ours, Processes.Result theirs) {}

  void ds1() throws IOException {
    lpanet("DS1", ds1Manifest(), MitBih.LEAD);
  }

  void af2017() throws IOException {
    Path manifest = part(Benchmarks.data("af2017/train.csv"));
    String lead =
        Datasets.read(manifest).bags().get(0).segment().recording().channels().get(0).name();
    lpanet("AF2017", manifest, lead);
  }

  private void lpanet(String row, Path manifest, String lead) throws IOException {
    Dataset data = Datasets.read(manifest);
    PeerJob job = prepare(row, Recipe.of("lpanet").withChannels(List.of(lead)), data);
    int passes = epochs > 0 ? epochs : scaled(job.epochs());
    String work = "`lpanet`, %d bags, %d epochs%s";
    print(
        row,
        work.formatted(data.size(), passes, passes == job.epochs() ? "" : " of " + job.epochs()),
        job,
        train(job, "lpanet", manifest, passes, "--channels", lead),
        "validation loss");
  }

  /** An epoch's time is the difference between a long run and a short one. */
  void paper() throws IOException {
    Path manifest = ds1Manifest();
    Recipe recipe = Recipe.of("lpanet:paper").withChannels(List.of(MitBih.LEAD));
    PeerJob job = prepare("PAPER", recipe, Datasets.read(manifest));
    int few = scaled(10);
    int more = scaled(30);
    Pair brief = train(job, "lpanet:paper", manifest, few, "--channels", MitBih.LEAD);
    Pair full = train(job, "lpanet:paper", manifest, few + more, "--channels", MitBih.LEAD);
    print(
        "PAPER", "`lpanet:paper`, DS1, " + (few + more) + " epochs", job, full, "validation loss");
    double ours = (full.ours().seconds() - brief.ours().seconds()) / more;
    double theirs = (full.theirs().seconds() - brief.theirs().seconds()) / more;
    MarkdownTable.row(
        "PAPER",
        "each epoch after the first " + few,
        Launcher.seconds(ours),
        "",
        Launcher.seconds(theirs),
        MarkdownTable.number(theirs / ours, 1),
        "");
  }

  void bioenet() throws IOException {
    Path manifest = bench.semgManifest(share);
    Dataset data = Datasets.read(manifest);
    PeerJob job = prepare("BIOENET", Recipe.of("bioenet"), data);
    int passes = scaled(job.epochs());
    print(
        "BIOENET",
        "`bioenet`, %d simulated bags, %d epochs".formatted(data.size(), passes),
        job,
        train(job, "bioenet", manifest, passes),
        "validation loss");
  }

  void mil() throws IOException {
    Path table = Benchmarks.data("mil/musk1.csv");
    Dataset data = Datasets.read(table, ReadOptions.none().withColumns(List.of("label", "bag")));
    PeerJob job = prepare("MIL", Recipe.of("mil"), data);
    int passes = scaled(job.epochs());
    List<String> ours =
        Processes.command(
            List.of("compare", "--model", "mil", "--columns", "label,bag", "--json"),
            "--data=" + table,
            "--folds=" + FOLDS,
            "--set=epochs=" + passes);
    Pair pair = race(repeats(), ours, peer("compare", job, passes, table, FOLDS));
    print(
        "MIL", "`mil`, MUSK1, %d folds, %d epochs".formatted(FOLDS, passes), job, pair, "accuracy");
  }

  /** The same number of epochs on the usual amount of data and on ten times as much. */
  void size() throws IOException {
    int usual = (int) Math.max(4, Bench.ECG_SUBJECTS * share);
    for (int subjects : new int[] {usual, 10 * usual}) {
      Path manifest = bench.ecgManifest(subjects);
      int strips = Files.readAllLines(manifest).size() - 1;
      Launcher.row(
          "SIZE",
          "`lpanet`, %d simulated strips, %d epochs".formatted(strips, scaled(5)),
          biomil.median(1, command("lpanet", manifest, scaled(5), "--set=batch-size=32")),
          "");
    }
  }

  /** One epoch on signals that do not fit the heap, and then with room for them. */
  void streaming() throws IOException {
    Path days = bench.folder().resolve("days");
    double seconds = STREAMED_SECONDS * share;
    EcgSimulator.defaults().subjects(STREAMED_SUBJECTS).seconds(seconds).write(days);
    List<String> command = command("lpanet", days.resolve("manifest.csv"), 1, "--set=ensemble=1");
    String work = "one `lpanet`, one epoch, %.0f simulated hours, heap of %s";
    for (String heap : List.of("160m", "4g")) {
      Processes.Result run = biomil.run(command, "JAVA_OPTS=-Xmx" + heap);
      Launcher.row("STREAMING", work.formatted(STREAMED_SUBJECTS * seconds / 3600, heap), run, "");
      Files.move(model(), days.resolve(heap));
    }
    if (Files.mismatch(days.resolve("160m"), days.resolve("4g")) >= 0) {
      throw new IllegalStateException("streaming from disk changed the model");
    }
  }

  private PeerJob prepare(String row, Recipe recipe, Dataset data) {
    PeerJob job = PeerJob.write(recipe, data, bench.folder().resolve(row));
    Processes.run(peer("prepare", job), bench.threads());
    return job;
  }

  private Pair train(PeerJob job, String model, Path manifest, int passes, String... more) {
    return race(1, command(model, manifest, passes, more), peer("train", job, passes));
  }

  private List<String> command(String model, Path manifest, int passes, String... more) {
    return Processes.command(
        List.of(
            "train",
            "--model=" + model,
            "--data=" + manifest,
            "--out=" + model(),
            "--set=epochs=" + passes),
        (Object[]) more);
  }

  private List<String> peer(String mode, PeerJob job, Object... more) {
    return Processes.command(
        bench.pytorch(PEER, mode, job.subject().folder(), bench.threads()), more);
  }

  private Pair race(int times, List<String> ours, List<String> theirs) {
    List<Processes.Result> own = new ArrayList<>();
    List<Processes.Result> peer = new ArrayList<>();
    while (own.size() < times * bench.rounds()) {
      own.add(biomil.run(ours));
      peer.add(Processes.run(theirs, bench.threads()));
    }
    return new Pair(Launcher.median(own), Launcher.median(peer));
  }

  /** Both sides' last {@code figure} shows that they learn alike. */
  private static void print(String row, String work, PeerJob job, Pair pair, String figure) {
    MarkdownTable.row(
        row,
        work,
        Launcher.seconds(pair.ours().seconds()),
        Launcher.megabytes(pair.ours()),
        Launcher.seconds(pair.theirs().seconds()),
        MarkdownTable.number(pair.theirs().seconds() / pair.ours().seconds(), 1),
        "outputs differ by %s; %s %s and %s"
            .formatted(
                Race.agreement(job.subject(), Contender.PYTORCH),
                figure,
                last(figure, pair.ours()),
                last(figure, pair.theirs())));
  }

  /** Of the last time that a run printed {@code figure}, or the first if its output is JSON. */
  private static String last(String figure, Processes.Result run) {
    return Pattern.compile("\\b" + figure + "(\" ?:)? (-?[0-9.]+)")
        .matcher(run.output())
        .results()
        .reduce((earlier, later) -> earlier.group(1) == null ? later : earlier)
        .map(found -> MarkdownTable.number(Double.parseDouble(found.group(2)), 2))
        .orElse("-");
  }

  private Path ds1Manifest() throws IOException {
    Path manifest = bench.folder().resolve("ds1.csv");
    MitBih.writeDs1(manifest);
    return part(manifest);
  }

  /** A manifest of an even {@link #share} of the rows, whose first column must be the file. */
  private Path part(Path manifest) throws IOException {
    if (share >= 1) {
      return manifest;
    }
    List<String> lines = Files.readAllLines(manifest);
    return Files.write(
        bench.folder().resolve("part.csv"),
        IntStream.range(0, lines.size())
            .filter(i -> i % Math.round(1 / share) == 0)
            .mapToObj(i -> (i == 0 ? "" : manifest.getParent() + "/") + lines.get(i))
            .toList());
  }

  private Path model() {
    return bench.folder().resolve("trained.biomil");
  }

  private int scaled(int passes) {
    return (int) Math.max(1, Math.round(passes * share));
  }

  private int repeats() {
    return share < 1 ? 1 : BRIEF_REPEATS;
  }
}
