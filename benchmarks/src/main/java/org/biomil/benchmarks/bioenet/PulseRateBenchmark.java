package org.biomil.benchmarks.bioenet;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.biomil.benchmarks.Benchmark;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Recording;
import org.biomil.data.internal.beats.QrsDetector;
import org.biomil.data.internal.preprocessing.Normalization;
import org.biomil.data.internal.preprocessing.Preprocessing;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The pulse rate from 8 s of PPG, learned from classes of 20 beats/min. The truth is the mean rate
 * of the ECG beside it, which never enters a recording. Every fourth file is tested.
 */
@Command(
    name = "bioenet-pulse",
    description = "Pulse rate from PPG with four coarse classes, split by file.")
public final class PulseRateBenchmark implements Benchmark {
  private static final int STRIP = 1000;
  private static final int SLOWEST = 50;
  private static final int FASTEST = 130;
  private static final int CLASS_WIDTH = 20;
  private static final int FOLDS = 4;
  private static final int SPECTRUM = 1 << 14;

  /** Beats are regular if no interval differs from the median by more than this share. */
  private static final double REGULAR = 0.15;

  @Mixin private final Experiment experiment = new Experiment();

  @Option(
      names = "--folds",
      description = "Leave the test files alone: each seed holds out a quarter of the others.")
  private boolean folds;

  @Option(names = "--strips", description = "Most training strips from a file (default: 4).")
  private int strips = 4;

  @Override
  public Integer call() throws IOException {
    List<List<Bag>> files = CufflessFile.all().stream().map(PulseRateBenchmark::strips).toList();
    List<List<Bag>> others = fold(files, FOLDS - 1, false);
    List<Experiment.Task> tasks =
        experiment.run(
            "beats/min",
            List.of("mae", "rmse", "inversions", "accuracy", "coverage"),
            seed -> folds ? task(others, (int) (seed % FOLDS)) : task(files, FOLDS - 1));
    experiment.reference("the right class", tasks, bag -> centre(Experiment.label(bag)));
    experiment.reference("spectral peak, no labels", tasks, PulseRateBenchmark::spectralPeak);
    return 0;
  }

  private Experiment.Task task(List<List<Bag>> files, int tested) {
    return new Experiment.Task(
        Dataset.of(
            "training",
            fold(files, tested, false).stream()
                .flatMap(file -> file.stream().limit(strips))
                .map(bag -> bag.withLabel(Integer.toString(centre(Experiment.label(bag)))))
                .toList()),
        Dataset.of("test", fold(files, tested, true).stream().flatMap(List::stream).toList()));
  }

  private static List<List<Bag>> fold(List<List<Bag>> files, int fold, boolean inside) {
    return IntStream.range(0, files.size())
        .filter(i -> (i % FOLDS == fold) == inside)
        .mapToObj(files::get)
        .toList();
  }

  private static int centre(double rate) {
    return SLOWEST + (int) (rate - SLOWEST) / CLASS_WIDTH * CLASS_WIDTH + CLASS_WIDTH / 2;
  }

  private static List<Bag> strips(CufflessFile file) {
    float[] ecg = new float[file.ecg().length];
    IntStream.range(0, ecg.length).forEach(i -> ecg[i] = (float) file.ecg()[i]);
    int[] beats = QrsDetector.detect(ecg, CufflessFile.RATE);
    Recording ppg = Recording.of(List.of("PPG"), CufflessFile.RATE, file.ppg());
    List<Bag> strips = new ArrayList<>();
    for (int start = 0; start + STRIP <= ecg.length; start += STRIP) {
      int from = start;
      regularRate(Arrays.stream(beats).filter(b -> b >= from && b < from + STRIP).toArray())
          .ifPresent(rate -> strips.add(file.strip(ppg, from, STRIP, rate)));
    }
    return strips;
  }

  private static OptionalDouble regularRate(int[] beats) {
    double[] intervals =
        IntStream.range(1, beats.length).mapToDouble(b -> beats[b] - beats[b - 1]).toArray();
    double median = StatUtils.percentile(intervals, 50);
    double rate = 60 * CufflessFile.RATE / StatUtils.mean(intervals);
    boolean regular =
        StatUtils.sum(intervals) > STRIP / 2.0
            && Arrays.stream(intervals).allMatch(x -> Math.abs(x / median - 1) <= REGULAR);
    return regular && rate >= SLOWEST && rate < FASTEST
        ? OptionalDouble.of(rate)
        : OptionalDouble.empty();
  }

  /** The highest point of the Hann-tapered spectrum within the range of the classes. */
  private static double spectralPeak(Bag bag) {
    float[] x =
        Preprocessing.at(CufflessFile.RATE)
            .withNormalization(Normalization.CENTER)
            .apply(bag.segment())[0];
    double[] tapered = new double[SPECTRUM];
    for (int i = 0; i < x.length; i++) {
      tapered[i] = x[i] * Math.pow(Math.sin(Math.PI * (i + 0.5) / x.length), 2);
    }
    Complex[] spectrum =
        new FastFourierTransformer(DftNormalization.STANDARD)
            .transform(tapered, TransformType.FORWARD);
    double step = 60 * CufflessFile.RATE / SPECTRUM;
    return step
        * IntStream.rangeClosed((int) (SLOWEST / step), (int) (FASTEST / step))
            .reduce((a, b) -> spectrum[b].abs() > spectrum[a].abs() ? b : a)
            .orElseThrow();
  }
}
