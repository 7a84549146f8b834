package org.biomil.benchmarks.speed;

import org.biomil.benchmarks.Benchmark;
import org.biomil.benchmarks.MarkdownTable;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import picocli.CommandLine.Command;

/** Runs {@link ConvolutionKernels} under JMH. */
@Command(name = "kernels", description = "The convolution kernels under JMH, on one thread.")
public final class KernelBenchmark implements Benchmark {
  @Override
  public Integer call() throws RunnerException {
    OptionsBuilder options = new OptionsBuilder();
    options
        .include(ConvolutionKernels.class.getName())
        .verbosity(VerboseMode.SILENT)
        .forks(1)
        .shouldFailOnError(true);
    options.warmupIterations(1).warmupTime(TimeValue.seconds(2));
    options.measurementIterations(5).measurementTime(TimeValue.milliseconds(100));
    MarkdownTable.header("Kernel, one thread", "Layer", "GFLOP/s");
    for (RunResult result : new Runner(options.build()).run()) {
      String layer = result.getParams().getParam("layer");
      double scale = ConvolutionKernels.Layer.valueOf(layer).operations() / 1e9;
      var rates = result.getPrimaryResult().getStatistics();
      MarkdownTable.row(
          result.getPrimaryResult().getLabel(),
          layer,
          MarkdownTable.number(scale * rates.getMean(), 0)
              + " +/- "
              + MarkdownTable.number(scale * rates.getStandardDeviation(), 0));
    }
    return 0;
  }
}
