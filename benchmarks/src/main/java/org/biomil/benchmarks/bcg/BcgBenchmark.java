package org.biomil.benchmarks.bcg;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.biomil.benchmarks.Benchmark;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.data.Bag;
import org.biomil.data.Channel;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.data.internal.beats.HeartRates;
import org.biomil.data.internal.beats.ReferenceChannel;
import org.biomil.data.internal.dsp.SignalMath;
import org.biomil.data.internal.preprocessing.Preprocessing;
import org.biomil.data.simulate.BcgSimulator;
import org.biomil.data.simulate.BcgSubject;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Tables I and II of Jiao et al. on simulated subjects: five minutes to train, five to test. */
@Command(
    name = "bcg",
    description = "Heart rate of simulated subjects on a bed sensor, by every method.")
public final class BcgBenchmark implements Benchmark {
  private static final List<String> TRAITS =
      List.of("Age", "Weight", "Height", "BMI", "Heart rate");

  @Option(names = "--subjects", description = "How many subjects.")
  private int subjects = 40;

  @Option(names = "--population", description = "Seed of the simulation.")
  private long population = 1;

  @Option(
      names = "--noise",
      description = "Adds white noise of this many times the level at 2-10 Hz.")
  private double noise;

  @Mixin
  private Methods methods =
      new Methods(
          "dl-fumi", "no-dictionary", "dl-fumi:paper", "em-dd:paper", "EN", "WPPD", "CA", "HT");

  private final List<double[]> traits = new ArrayList<>();
  private final List<List<Map<String, Double>>> results = new ArrayList<>();

  @Override
  public Integer call() {
    BcgSimulator simulator = BcgSimulator.defaults().seconds(600).seed(population);
    header("MAE, simulated subject");
    for (int number = 1; number <= subjects; number++) {
      BcgSubject subject = simulator.subject(number);
      Trial trial = Trial.halves(noisy(subject.bag(0, 600), number));
      double rate = new HeartRates(ReferenceChannel.times(trial.test()), List.of()).mean(0, 600);
      double bmi = 1e4 * subject.weight() / subject.height() / subject.height();
      traits.add(new double[] {subject.age(), subject.weight(), subject.height(), bmi, rate});
      List<Map<String, Double>> own = methods.run(trial);
      results.add(own);
      row(
          subject.name(),
          own.stream().map(m -> MarkdownTable.number(m.getOrDefault("mae", Double.NaN), 2)));
    }
    summary();
    header("Correlation of MAE with");
    for (int t = 0; t < TRAITS.size(); t++) {
      int trait = t;
      row(
          TRAITS.get(t),
          IntStream.range(0, methods.names().size()).mapToObj(m -> correlation(trait, m)));
    }
    return 0;
  }

  private Bag noisy(Bag bag, int number) {
    if (noise == 0) {
      return bag;
    }
    float[][] band = Preprocessing.at(Estimator.RATE).withBand(2, 10).apply(bag.segment());
    double level = 0;
    for (float[] channel : band) {
      float[] rms = SignalMath.rms(channel, 3 * Estimator.RATE);
      level += SignalMath.median(IntStream.range(0, rms.length).mapToDouble(i -> rms[i]).toArray());
    }
    Recording clean = bag.segment().recording();
    Random random = new Random(population + number);
    double[][] x = new double[band.length][];
    for (int c = 0; c < x.length; c++) {
      x[c] = clean.read(c, 0, band[c].length);
      for (int i = 0; i < x[c].length; i++) {
        x[c][i] += noise * level / x.length * random.nextGaussian();
      }
    }
    List<String> names = clean.channels().stream().map(Channel::name).toList();
    return bag.withContent(Segment.of(Recording.of(names, Estimator.RATE, x)));
  }

  private void summary() {
    MarkdownTable.header(
        "Method",
        "MAE",
        "Median MAE",
        "Beat F1",
        "F1, all time",
        "Interval error (ms)",
        "Coverage",
        "Subjects with a rate");
    for (int m = 0; m < methods.names().size(); m++) {
      double[] errors = defined(m, "mae");
      MarkdownTable.row(
          methods.names().get(m),
          MarkdownTable.spread(errors, 2),
          MarkdownTable.number(SignalMath.median(errors), 2),
          MarkdownTable.spread(defined(m, "f1"), 3),
          MarkdownTable.spread(defined(m, Trial.F1_ALL_TIME), 3),
          MarkdownTable.spread(defined(m, "interval_error_ms"), 0),
          MarkdownTable.spread(defined(m, "coverage"), 3),
          errors.length);
    }
  }

  private double[] defined(int method, String metric) {
    return results.stream()
        .mapToDouble(own -> own.get(method).getOrDefault(metric, Double.NaN))
        .filter(Double::isFinite)
        .toArray();
  }

  private String correlation(int trait, int method) {
    SimpleRegression line = new SimpleRegression();
    for (int s = 0; s < results.size(); s++) {
      double error = results.get(s).get(method).getOrDefault("mae", Double.NaN);
      if (Double.isFinite(error)) {
        line.addData(traits.get(s)[trait], error);
      }
    }
    return MarkdownTable.number(line.getR(), 2);
  }

  private void header(String first) {
    MarkdownTable.header(
        Stream.concat(Stream.of(first), methods.names().stream()).toArray(String[]::new));
  }

  private static void row(String first, Stream<String> cells) {
    MarkdownTable.row(Stream.concat(Stream.of(first), cells).toArray());
  }
}
