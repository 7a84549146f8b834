package org.biomil.networks.bioenet;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.internal.messages.Warnings;

/**
 * What is fitted after the graph, to turn its outputs into estimates with intervals. The intervals
 * surround the unshrunk position, so nothing that they depend on has seen the held-out bags.
 */
record GradeCalibration(QuantileMap quantiles, Shrinkage shrinkage, Intervals intervals) {
  /** The graph's output for each window of a bag, with the position of the bag's label. */
  record Scored(double[] outputs, double label) {}

  /** Of so many held-out bags, so many got their own grade. */
  record Agreement(long right, int bags) {
    /** An error of a fifth of a grade leaves about this share of bags in their own. */
    private static final double LEAST_RIGHT = 0.85;

    private static final int FEWEST_BAGS = 20;

    /** Whether a place within a grade can mean something. Too few bags cannot deny it. */
    boolean resolvesGrades() {
      return bags < FEWEST_BAGS || right >= LEAST_RIGHT * bags;
    }
  }

  /** Outputs as they are, with intervals that span the scale. */
  static GradeCalibration none(GradeScale scale, boolean coarse) {
    return new GradeCalibration(
        QuantileMap.identity(scale), Shrinkage.NONE, Intervals.unknown(coarse));
  }

  static double mean(double[] values) {
    return Arrays.stream(values).average().orElseThrow();
  }

  /** A copy that gives these training bags the restored distribution. */
  GradeCalibration matched(List<Scored> training, GradeScale scale) {
    double[] outputs = training.stream().mapToDouble(bag -> mean(bag.outputs())).toArray();
    return new GradeCalibration(
        QuantileMap.fit(outputs, labels(training), scale), shrinkage, intervals);
  }

  /** How many of these bags land in their own grade. */
  Agreement agreement(List<Scored> heldOut, GradeScale scale) {
    double[] estimates = estimates(heldOut, scale);
    long right =
        IntStream.range(0, estimates.length)
            .filter(b -> intervals.miss(estimates[b], heldOut.get(b).label()) == 0)
            .count();
    return new Agreement(right, estimates.length);
  }

  /** A copy that shrinks its estimates if these held-out bags call for it. */
  GradeCalibration shrunk(List<Scored> heldOut, double[] trainingLabels, GradeScale scale) {
    return new GradeCalibration(
        quantiles,
        Shrinkage.fit(trainingLabels, estimates(heldOut, scale), labels(heldOut), intervals),
        intervals);
  }

  /** A copy whose intervals have this coverage on bags like the held-out ones. */
  GradeCalibration covering(List<Scored> heldOut, double coverage, GradeScale scale) {
    double[] estimates = estimates(heldOut, scale);
    double[] bagMisses =
        IntStream.range(0, estimates.length)
            .mapToDouble(b -> intervals.miss(estimates[b], heldOut.get(b).label()))
            .toArray();
    double bagMiss = Intervals.quantile(bagMisses, coverage);
    if (bagMiss == Intervals.UNKNOWN) {
      Warnings.warn(
          heldOut.size()
              + " held-out bags are too few for a coverage of "
              + coverage
              + ", so lower and upper span the whole scale; raise validation or add subjects");
      return this;
    }
    double[] windowMisses =
        heldOut.stream()
            .flatMapToDouble(
                bag ->
                    Arrays.stream(positions(bag.outputs(), scale))
                        .map(p -> intervals.miss(p, bag.label())))
            .toArray();
    return new GradeCalibration(
        quantiles,
        shrinkage,
        new Intervals(intervals.coarse(), bagMiss, Intervals.quantile(windowMisses, coverage)));
  }

  /** The position on the scale of each of the graph's outputs. */
  double[] positions(double[] outputs, GradeScale scale) {
    return Arrays.stream(outputs).map(quantiles::apply).map(scale::clamp).toArray();
  }

  /** The estimate, lower end and upper end in the labels' units. */
  double[] row(double position, double miss, GradeScale scale) {
    double estimate = scale.value(shrinkage.apply(position));
    double[] ends = intervals.around(position, miss, scale);
    return new double[] {estimate, Math.min(ends[0], estimate), Math.max(ends[1], estimate)};
  }

  private double[] estimates(List<Scored> bags, GradeScale scale) {
    return bags.stream().mapToDouble(bag -> mean(positions(bag.outputs(), scale))).toArray();
  }

  private static double[] labels(List<Scored> bags) {
    return bags.stream().mapToDouble(Scored::label).toArray();
  }
}
