package org.biomil.networks.generative;

import java.util.Arrays;
import libsvm.svm;
import libsvm.svm_model;
import libsvm.svm_node;
import libsvm.svm_parameter;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.kernels.Floats;
import org.biomil.networks.internal.statistics.ReferencePoints;

/**
 * A LIBSVM classifier with class probabilities and the kernel exp(-gamma |x - y|^2). The kernel is
 * computed here and handed over, which is many times faster than LIBSVM's sparse vectors.
 */
final class Svm implements InstanceClassifier {
  private static final double MIN_PROBABILITY = 1e-7;

  private final svm_model model;
  private final ReferencePoints vectors;
  private final double gamma;
  private final int classes;

  /** Takes over {@code model}, whose support vectors, in order, are {@code vectors}. */
  Svm(svm_model model, ReferencePoints vectors, double gamma, int classes) {
    this.model = model;
    this.vectors = vectors;
    this.gamma = gamma;
    this.classes = classes;
    model.SV = new svm_node[model.l][];
    Arrays.setAll(model.SV, v -> kernelRow(v + 1, 0));
  }

  static svm_parameter parameters() {
    svm_parameter parameters = new svm_parameter();
    parameters.svm_type = svm_parameter.C_SVC;
    parameters.kernel_type = svm_parameter.PRECOMPUTED;
    parameters.probability = 1;
    parameters.shrinking = 1;
    parameters.cache_size = 32;
    parameters.eps = 1e-3;
    return parameters;
  }

  /** LIBSVM's form of a row of a kernel matrix: its number from 1, then room for the values. */
  static svm_node[] kernelRow(int number, int length) {
    svm_node[] row = new svm_node[length + 1];
    Arrays.setAll(row, i -> new svm_node());
    row[0].value = number;
    return row;
  }

  /** Fills a kernel row from what a {@link ReferencePoints.Visitor} gets. */
  static void fill(svm_node[] row, float[] values, int at, double gamma) {
    int length = row.length - 1;
    for (int r = 0; r < length; r++) {
      values[at + r] = Math.min(0, values[at + r] * (float) (2 * gamma));
    }
    Floats.exp(values, at, length);
    for (int r = 0; r < length; r++) {
      row[r + 1].value = values[at + r];
    }
  }

  static Svm unpack(Unpacker in, int classes, int width) {
    double[][] vectors = in.rows(width);
    svm_model model = new svm_model();
    model.param = parameters();
    model.l = vectors.length;
    model.nr_class = in.integer(1, Math.min(classes, 1000));
    model.label = new int[model.nr_class];
    model.nSV = new int[model.nr_class];
    for (int c = 0; c < model.nr_class; c++) {
      model.label[c] = in.integer(0, classes - 1);
      model.nSV[c] = in.integer(0, model.l);
    }
    model.sv_coef = in.rows(model.l);
    Unpacker.require(
        Arrays.stream(model.nSV).asLongStream().sum() == model.l
            && model.sv_coef.length == model.nr_class - 1,
        "coefficients for each support vector");
    int pairs = model.nr_class * (model.nr_class - 1) / 2;
    model.rho = in.vector(pairs);
    model.probA = in.vector(pairs);
    model.probB = in.vector(pairs);
    return new Svm(model, new ReferencePoints(vectors, width), in.number(), classes);
  }

  @Override
  public void pack(Packer out) {
    out.rows(vectors.points()).number(model.nr_class);
    for (int c = 0; c < model.nr_class; c++) {
      out.number(model.label[c]).number(model.nSV[c]);
    }
    out.rows(model.sv_coef).vector(model.rho).vector(model.probA).vector(model.probB).number(gamma);
  }

  @Override
  public double[][] logProbabilities(double[][] x) {
    double[][] logs = new double[x.length][classes];
    svm_node[] row = kernelRow(0, model.l);
    double[] p = new double[model.nr_class];
    vectors.compare(
        x,
        (query, values, at) -> {
          fill(row, values, at, gamma);
          svm.svm_predict_probability(model, row, p);
          Arrays.fill(logs[query], Math.log(MIN_PROBABILITY));
          for (int c = 0; c < p.length; c++) {
            logs[query][model.label[c]] = Math.log(Math.max(p[c], MIN_PROBABILITY));
          }
        });
    return logs;
  }
}
