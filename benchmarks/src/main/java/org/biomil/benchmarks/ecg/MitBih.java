package org.biomil.benchmarks.ecg;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.biomil.benchmarks.Benchmarks;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.benchmarks.ScratchFolder;
import org.biomil.data.Dataset;
import org.biomil.data.Windows;
import org.biomil.inference.Model;
import org.biomil.training.Evaluation;
import org.biomil.training.Trainer;

/** De Chazal's division of the records by patient, as 10 s strips labelled by their beats. */
public record MitBih(Dataset ds1, Dataset ds2) {
  /** The key of the training time among the figures. */
  static final String SECONDS = "seconds";

  /** The settings of a small {@code lpanet} of one branch, on beats with hand-made measures. */
  public static final Map<String, String> MEASURED_BEATS =
      Stream.of(
              "beat-input=measures aggregation=max crop-width=64 conv-maps=8,16,16 conv-widths=7,5",
              "conv-strides=2,1 conv-pools=1,2 gain=0 noise=0.1 contamination=0.5 timing-dropout=0.3")
          .flatMap(line -> Stream.of(line.split(" ")))
          .map(setting -> setting.split("=", 2))
          .collect(Collectors.toUnmodifiableMap(pair -> pair[0], pair -> pair[1]));

  private static final String DS1 =
      "101 106 108 109 112 114 115 116 118 119 122 124 201 203 205 207 208 209 215 220 223 230";
  private static final String DS2 =
      "100 103 105 111 113 117 121 123 200 202 210 212 213 214 219 221 222 228 231 232 233 234";

  /** The channel that models read. */
  public static final String LEAD = "MLII";

  /** The strips labelled by their V beats. */
  static MitBih read() throws IOException {
    return read("atr:V");
  }

  /** The strips labelled by {@code rule}, as {@link Windows#labelFrom} takes it. */
  public static MitBih read(String rule) throws IOException {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      return new MitBih(
          strips(DS1, rule, scratch.folder().resolve("ds1.csv")),
          strips(DS2, rule, scratch.folder().resolve("ds2.csv")));
    }
  }

  /** Writes the manifest of DS1, labelled by its V beats. */
  public static void writeDs1(Path manifest) {
    strips(DS1, "atr:V", manifest);
  }

  /**
   * Trains on lead MLII of DS1 with {@code seeds} seeds from {@code first}, and gives each run's
   * figures on DS2.
   */
  List<Map<String, Double>> run(Trainer trainer, int first, int seeds) {
    List<Map<String, Double>> runs = new ArrayList<>();
    for (int seed = first; seed < first + seeds; seed++) {
      long start = System.nanoTime();
      try (Model model = trainer.channels(LEAD).seed(seed).train(ds1)) {
        double seconds = (System.nanoTime() - start) / 1e9;
        Map<String, Double> figures = new LinkedHashMap<>(Evaluation.of(model, ds2).metrics());
        figures.put(SECONDS, seconds);
        runs.add(figures);
      }
    }
    return runs;
  }

  /** Prints a row with the mean and spread of each figure in {@code keys}. */
  static void print(String name, List<Map<String, Double>> runs, List<String> keys) {
    Stream<String> cells =
        keys.stream()
            .map(
                key -> {
                  double[] values =
                      runs.stream()
                          .filter(run -> run.containsKey(key))
                          .mapToDouble(run -> run.getOrDefault(key, 0.0))
                          .toArray();
                  return values.length == 0
                      ? "-"
                      : MarkdownTable.spread(values, key.equals(SECONDS) ? 0 : 3);
                });
    MarkdownTable.row(Stream.concat(Stream.of(name), cells).toArray());
  }

  private static Dataset strips(String records, String rule, Path manifest) {
    Path folder = Benchmarks.data("mitdb");
    List<Path> headers =
        Stream.of(records.split(" ")).map(name -> folder.resolve(name + ".hea")).toList();
    return Windows.ofSeconds(10).labelFrom(rule).write(headers, manifest);
  }
}
