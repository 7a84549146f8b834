package org.biomil.benchmarks.ecg;

import java.io.IOException;
import java.util.List;
import org.biomil.benchmarks.Benchmark;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.training.Trainer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The aggregation rules on the same strips, each with one briefly trained default network. */
@Command(name = "mitbih-rules", description = "Compare the aggregation rules on MIT-BIH.")
public final class RulesBenchmark implements Benchmark {
  @Parameters(paramLabel = "RULE", description = "Default: those of the paper.")
  private List<String> rules =
      List.of(
          "max",
          "mean",
          "top-k",
          "noisy-or",
          "isr",
          "linear-softmax",
          "log-sum-exp",
          "generalised-mean",
          "noisy-and",
          "exp-softmax",
          "attention",
          "gated-attention",
          "adaptive-average",
          "majority-vote",
          "even-add");

  @Option(names = "--seeds", description = "Default: 2.")
  private int seeds = 2;

  /** For the service loader. */
  public RulesBenchmark() {}

  @Override
  public Integer call() throws IOException {
    MitBih data = MitBih.read();
    Trainer brief = Trainer.of("lpanet").set("ensemble", 1).set("epochs", 6);
    for (var setting : MitBih.MEASURED_BEATS.entrySet()) {
      brief = brief.set(setting.getKey(), setting.getValue());
    }
    MarkdownTable.header("Rule", "ROC area", "Strip F1", "Beat F1");
    for (String rule : rules) {
      MitBih.print(
          rule,
          data.run(brief.set("aggregation", rule), 1, seeds),
          List.of("auc", "f1", "event_f1"));
    }
    return 0;
  }
}
