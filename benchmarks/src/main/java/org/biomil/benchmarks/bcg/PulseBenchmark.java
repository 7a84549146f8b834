package org.biomil.benchmarks.bcg;

import java.util.List;
import java.util.Map;
import org.biomil.benchmarks.Benchmark;
import org.biomil.benchmarks.Benchmarks;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.data.ReadOptions;
import org.biomil.data.Segment;
import org.biomil.data.internal.signals.ChannelView;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The same methods on real pulse waves, which are not ballistocardiograms. */
@Command(name = "pulse", description = "Beats of three real pulse waves against their ECG.")
public final class PulseBenchmark implements Benchmark {
  private static final List<Source> SOURCES =
      List.of(
          new Source("a103l", "PLETH", "II"),
          new Source("v102s", "PLETH", "V"),
          new Source("03700181", "ABP", "MCL1"));

  @Mixin
  private Methods methods =
      new Methods(
          "dl-fumi", "no-dictionary", "dl-fumi:paper", "em-dd:paper", "EN", "WPPD", "CA", "HT");

  private record Source(String record, String pulse, String ecg) {
    Bag bag() {
      Dataset all =
          Datasets.ofRecordings(
              List.of(Benchmarks.data("wfdb-format-tests/sample-data/" + record + ".hea")),
              ReadOptions.none());
      Bag bag = Datasets.withReference(all, ecg).bags().get(0);
      return bag.withContent(
          Segment.of(new ChannelView(bag.segment().recording(), List.of(pulse), List.of(""))));
    }
  }

  @Override
  public Integer call() {
    MarkdownTable.header(
        "Pulse wave", "Method", "MAE", "Beat F1", "Interval error (ms)", "Coverage");
    for (Source source : SOURCES) {
      List<Map<String, Double>> results = methods.run(Trial.halves(source.bag()));
      for (int m = 0; m < results.size(); m++) {
        Map<String, Double> metrics = results.get(m);
        MarkdownTable.row(
            source.record() + " " + source.pulse(),
            methods.names().get(m),
            MarkdownTable.number(metrics.getOrDefault("mae", Double.NaN), 2),
            MarkdownTable.number(metrics.getOrDefault("f1", Double.NaN), 3),
            MarkdownTable.number(metrics.getOrDefault("interval_error_ms", Double.NaN), 0),
            MarkdownTable.number(metrics.getOrDefault("coverage", Double.NaN), 3));
      }
    }
    return 0;
  }
}
