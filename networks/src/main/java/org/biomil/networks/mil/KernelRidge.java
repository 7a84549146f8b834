package org.biomil.networks.mil;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.biomil.data.internal.dsp.SignalMath;
import org.biomil.networks.internal.kernels.Floats;
import org.biomil.networks.internal.kernels.Matrix;
import org.deeplearning4j.nn.api.Layer;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Fits a {@link KernelLayer} by ridge regression of each class against the rest. */
final class KernelRidge {
  /** The most training bags: the fit is cubic in them, and the layer keeps each. */
  static final int MAX_BAGS = 1000;

  private static final int UNITS = KernelLayer.UNITS;
  private static final double RIDGE = 0.05;

  /** The mean squared distance of a bag from the mean, once scaled. */
  private static final double SPREAD = 0.4;

  /** Bounds the confidence that a few well separated bags can give. */
  private static final double MOST_EXPLAINED = 0.8;

  private KernelRidge() {}

  /**
   * Sets the parameters of {@code layer}.
   *
   * @param maxima each training bag's description, row by row; it is overwritten
   * @param labels for each bag, 1 for each class that it has
   */
  static void fit(Layer layer, float[] maxima, double[][] labels) {
    int n = labels.length;
    set(layer, "mean", centre(maxima, n));
    double spread = (double) Floats.dot(maxima, 0, maxima, 0, maxima.length) / n;
    double scale = spread > 0 ? Math.sqrt(SPREAD / spread) : 0;
    set(layer, "scale", scale);
    float[] products = new float[n * n];
    Floats.multiply(
        n,
        n,
        UNITS,
        Matrix.of(maxima, UNITS),
        Matrix.of(maxima, UNITS).transposed(),
        Matrix.of(products, n));
    double[] squares =
        IntStream.range(0, n).mapToDouble(i -> scale * scale * products[i * n + i]).toArray();
    double[][] kernel = new double[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        kernel[i][j] =
            Math.exp(2 * scale * scale * products[i * n + j] - squares[i] - squares[j])
                + (i == j ? RIDGE : 0);
        kernel[j][i] = kernel[i][j];
      }
    }
    set(
        layer,
        "centres.w",
        IntStream.range(0, maxima.length).mapToDouble(i -> 2 * scale * maxima[i]).toArray());
    set(layer, "centres.b", Arrays.stream(squares).map(square -> -square).toArray());
    RealMatrix inverse =
        new CholeskyDecomposition(new Array2DRowRealMatrix(kernel, false)).getSolver().getInverse();
    double[] weights = new double[labels[0].length * n];
    double[] biases = new double[labels[0].length];
    for (int c = 0; c < biases.length; c++) {
      int column = c;
      double[] odds =
          logOdds(inverse, Arrays.stream(labels).mapToDouble(row -> row[column]).toArray());
      System.arraycopy(odds, 0, weights, c * n, n);
      biases[c] = odds[n];
    }
    set(layer, "odds.w", weights);
    set(layer, "odds.b", biases);
  }

  /**
   * The weights and then the bias of one class. They are scaled as a linear discriminant of the
   * leave-one-out predictions, so a kernel that cannot predict the class gives its prior odds.
   */
  private static double[] logOdds(RealMatrix inverse, double[] labels) {
    int n = labels.length;
    double prior = (Arrays.stream(labels).sum() + 0.5) / (n + 1);
    double[] y = Arrays.stream(labels).map(label -> label - prior).toArray();
    double[] alpha = inverse.operate(y);
    double covariance = 0;
    double variance = Double.MIN_NORMAL;
    for (int i = 0; i < n; i++) {
      double unseen = y[i] - alpha[i] / inverse.getEntry(i, i);
      covariance += unseen * y[i] / n;
      variance += unseen * unseen / n;
    }
    double slope = Math.max(0, covariance) / variance;
    double explained = Math.min(MOST_EXPLAINED, slope * covariance / (prior * (1 - prior)));
    double residual = prior * (1 - prior) * (1 - explained);
    double[] odds =
        Arrays.copyOf(Arrays.stream(alpha).map(a -> a * slope / residual).toArray(), n + 1);
    odds[n] = Math.log(prior / (1 - prior)) + explained * (prior - 0.5) / residual;
    return odds;
  }

  /** Takes the mean off every row, and returns it. */
  private static double[] centre(float[] rows, int n) {
    double[] mean = new double[UNITS];
    for (int i = 0; i < rows.length; i++) {
      mean[i % UNITS] += (double) rows[i] / n;
    }
    for (int i = 0; i < rows.length; i++) {
      rows[i] -= (float) mean[i % UNITS];
    }
    return mean;
  }

  private static void set(Layer layer, String name, double... values) {
    try (INDArray filled = Heap.array(SignalMath.floats(values), layer.getParam(name).shape())) {
      layer.getParam(name).assign(filled);
    }
  }
}
