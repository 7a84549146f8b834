package org.biomil.networks.internal.statistics;

import java.util.Arrays;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.labels.Labels;

/**
 * The leading principal components of centred rows.
 *
 * @param axes unit vectors, one per component, by falling variance
 * @param deviations the standard deviation along each
 */
record PrincipalAxes(double[][] axes, double[] deviations) {
  static final PrincipalAxes NONE = new PrincipalAxes(new double[0][], new double[0]);
  static final int MAX_FEATURES = 2000;
  private static final int AUTO_ABOVE = 30;
  private static final double AUTO_SHARE = 0.9;

  /** Refuses a {@code pca} setting that {@link #fit} would not understand. */
  static void check(String rule) {
    double amount = Labels.number(rule).orElse(0);
    boolean number = amount > 0 && (amount < 1 || amount == Math.rint(amount));
    if (!number && !rule.equals("none") && !rule.equals("auto")) {
      throw new BadInputException(
          "setting pca: expected none, auto, a share of the variance below 1 or a number of"
              + " components, found '"
              + rule
              + "'");
    }
  }

  /** The components that {@code rule} asks for. Those without variance are never kept. */
  static PrincipalAxes fit(double[][] x, String rule) {
    int d = x[0].length;
    if (rule.equals("none") || (rule.equals("auto") && d <= AUTO_ABOVE)) {
      return NONE;
    }
    if (d > MAX_FEATURES) {
      throw new BadInputException(
          "PCA takes at most " + MAX_FEATURES + " features, found " + d + "; set pca=none");
    }
    // The rows' products with each other have the same eigenvalues, and may be far fewer.
    boolean byRows = x.length < d;
    Eigenpairs eigen = Eigenpairs.of(byRows ? gram(x) : Moments.covariance(x, new double[d]));
    double[] all = eigen.values();
    double[] variances = Arrays.stream(all).filter(value -> value > 1e-10 * all[0]).toArray();
    double[] deviations = Arrays.stream(variances).map(Math::sqrt).toArray();
    double amount = Labels.number(rule).orElse(AUTO_SHARE);
    int count =
        amount >= 1
            ? (int) Math.min(amount, variances.length)
            : reaching(amount, rule.equals("auto") ? deviations : variances);
    double[][] axes = new double[count][];
    Arrays.setAll(axes, c -> byRows ? combination(x, eigen.vectors()[c]) : eigen.vectors()[c]);
    return new PrincipalAxes(axes, Arrays.copyOf(deviations, count));
  }

  private static double[][] gram(double[][] x) {
    double[][] gram = new double[x.length][x.length];
    for (int i = 0; i < x.length; i++) {
      for (int j = 0; j <= i; j++) {
        gram[i][j] = Moments.dot(x[i], x[j]) / Math.max(1, x.length - 1);
        gram[j][i] = gram[i][j];
      }
    }
    return gram;
  }

  /** The unit vector along a weighted sum of the rows. */
  private static double[] combination(double[][] x, double[] weights) {
    double[] sum = new double[x[0].length];
    for (int i = 0; i < x.length; i++) {
      Moments.addScaled(sum, weights[i], x[i]);
    }
    double length = Math.sqrt(Moments.dot(sum, sum));
    return Arrays.stream(sum).map(value -> value / length).toArray();
  }

  private static int reaching(double share, double[] parts) {
    double missing = share * Arrays.stream(parts).sum();
    int count = 0;
    while (count < parts.length && missing > 0) {
      missing -= parts[count++];
    }
    return count;
  }
}
