package org.biomil.losses;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.nd4j.autodiff.samediff.SDVariable;
import org.nd4j.autodiff.samediff.SameDiff;
import org.nd4j.shade.jackson.annotation.JsonCreator;
import org.nd4j.shade.jackson.annotation.JsonProperty;

/**
 * The squared maximum mean discrepancy between the estimates y and a {@link RestoredDistribution}
 * (Qin et al., Eq. 3): {@code E k(y, y') - 2 E k(y, s) + E k(s, s')}, where k is the mean of
 * Gaussian kernels {@code exp(-d^2 / (2 width^2))}. It spreads the estimates as the true values are
 * spread. The sample s is 16 evenly spaced quantiles of each grade, weighted by the grade's share,
 * so it adds no noise.
 */
public final class MmdLoss extends GradeLoss {
  private static final long serialVersionUID = 1;
  private static final int POINTS = 16;
  private static final int MAX_WIDTHS = 32;

  @JsonProperty private final RestoredDistribution distribution;
  @JsonProperty private final boolean perGrade;
  @JsonProperty private final double[] widths;

  /** The sample, {@link #POINTS} values for each grade in turn. */
  private final double[] points;

  @JsonCreator
  private MmdLoss(
      @JsonProperty("distribution") RestoredDistribution distribution,
      @JsonProperty("perGrade") boolean perGrade,
      @JsonProperty("widths") double[] widths) {
    if (widths.length == 0
        || widths.length > MAX_WIDTHS
        || !Arrays.stream(widths).allMatch(w -> w > 0)) {
      throw new IllegalArgumentException(
          "expected 1 to "
              + MAX_WIDTHS
              + " kernel widths above 0, found "
              + Arrays.toString(widths));
    }
    this.distribution = distribution;
    this.perGrade = perGrade;
    this.widths = widths.clone();
    points = new double[distribution.grades() * POINTS];
    Arrays.setAll(
        points, m -> distribution.quantileWithin(m / POINTS, (m % POINTS + 0.5) / POINTS));
  }

  /**
   * The paper's form: the whole batch against the whole distribution. Needs large batches.
   *
   * @param widths the kernels' standard deviations, in grades
   */
  public static MmdLoss pooled(RestoredDistribution distribution, double... widths) {
    return new MmdLoss(distribution, false, widths);
  }

  /**
   * Each grade's estimates against that grade's part of the distribution, weighted by its share of
   * the batch. No estimate is paired with itself, so the result is unbiased in small batches and
   * can be slightly negative. A grade with one member, or outside the distribution, adds nothing.
   *
   * @param widths the kernels' standard deviations, in grades
   */
  public static MmdLoss perGrade(RestoredDistribution distribution, double... widths) {
    return new MmdLoss(distribution, true, widths);
  }

  @Override
  public SDVariable defineLoss(SameDiff sd, SDVariable estimates, SDVariable labels) {
    SDVariable among = kernel(sd, estimates.sub(sd.transpose(estimates)));
    SDVariable across = kernel(sd, estimates.sub(row(sd, points, estimates)));
    if (!perGrade) {
      Sample sample = pooledSample();
      SDVariable attraction = across.mul(row(sd, sample.weights(), estimates)).sum(true, 1);
      return among.mean(true, 1).sub(attraction.mul(2)).add(selfSimilarity(sample));
    }
    double[] grades = new double[points.length];
    double[] constants = new double[points.length];
    Arrays.setAll(grades, m -> Math.round(points[m]));
    Arrays.setAll(constants, m -> selfSimilarity(gradeSample(m / POINTS)));
    SDVariable same = sameGrade(sd, labels, sd.transpose(labels));
    SDVariable others = same.sum(true, 1).sub(1);
    SDVariable own = sameGrade(sd, labels, row(sd, grades, labels)).div(POINTS);
    SDVariable repulsion = among.mul(same).sum(true, 1).sub(1).div(sd.scalarMax(others, 1));
    SDVariable rest = row(sd, constants, estimates).sub(across.mul(2)).mul(own).sum(true, 1);
    return repulsion.add(rest).mul(sd.scalarMin(others, 1).mul(own.sum(true, 1)));
  }

  @Override
  LossValue closedForm(double[] estimates, double[] labels) {
    LossValue value = LossValue.zeros(labels.length);
    if (!perGrade) {
      compare(estimates, IntStream.range(0, labels.length).toArray(), pooledSample(), value);
      return value;
    }
    for (int[] members : Groups.byGrade(labels)) {
      long index = Math.round(labels[members[0]]) - distribution.firstGrade();
      if (members.length > 1 && index >= 0 && index < distribution.grades()) {
        compare(estimates, members, gradeSample((int) index), value);
      }
    }
    return value;
  }

  @Override
  public String name() {
    return "mmd";
  }

  private void compare(double[] y, int[] members, Sample sample, LossValue value) {
    double constant = selfSimilarity(sample);
    double pairWeight = 1.0 / (perGrade ? members.length - 1 : members.length);
    for (int i : members) {
      Sum among = new Sum();
      Sum across = new Sum();
      for (int j : members) {
        among.add(y[i] - y[j], perGrade && i == j ? 0 : pairWeight);
      }
      for (int m = 0; m < sample.points().length; m++) {
        across.add(y[i] - sample.points()[m], sample.weights()[m]);
      }
      value.scores()[i] = among.kernel - 2 * across.kernel + constant;
      value.gradient()[i] = 2 * (among.slope - across.slope);
    }
  }

  private double selfSimilarity(Sample sample) {
    Sum sum = new Sum();
    for (int a = 0; a < sample.points().length; a++) {
      for (int b = 0; b < sample.points().length; b++) {
        sum.add(sample.points()[a] - sample.points()[b], sample.weights()[a] * sample.weights()[b]);
      }
    }
    return sum.kernel;
  }

  private Sample pooledSample() {
    double[] weights = new double[points.length];
    Arrays.setAll(weights, m -> distribution.share(m / POINTS) / POINTS);
    return new Sample(points, weights);
  }

  private Sample gradeSample(int index) {
    double[] weights = new double[POINTS];
    Arrays.fill(weights, 1.0 / POINTS);
    return new Sample(Arrays.copyOfRange(points, index * POINTS, (index + 1) * POINTS), weights);
  }

  private SDVariable kernel(SameDiff sd, SDVariable differences) {
    SDVariable squares = sd.math().square(differences);
    return Arrays.stream(widths)
        .mapToObj(width -> sd.math().exp(squares.mul(-0.5 / (width * width))))
        .reduce((a, b) -> a.add(b))
        .orElseThrow()
        .div(widths.length);
  }

  private record Sample(double[] points, double[] weights) {}

  /** A weighted sum of the kernel, and of its derivative, over differences. */
  private final class Sum {
    private double kernel;
    private double slope;

    void add(double difference, double weight) {
      for (double width : widths) {
        double z = difference / width;
        double k = weight * Math.exp(-0.5 * z * z) / widths.length;
        kernel += k;
        slope -= k * z / width;
      }
    }
  }
}
