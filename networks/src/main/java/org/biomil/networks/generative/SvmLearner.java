package org.biomil.networks.generative;

import java.util.Arrays;
import libsvm.svm;
import libsvm.svm_model;
import libsvm.svm_node;
import libsvm.svm_parameter;
import libsvm.svm_problem;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.networks.internal.statistics.ReferencePoints;

/** Trains an {@link Svm} in each round of EM on one kernel matrix, of bounded size. */
final class SvmLearner implements InstanceClassifier.Learner {
  private static final int MAX_INSTANCES = 2000;

  private final int[] kept;
  private final double[][] points;
  private final svm_node[][] kernel;
  private final svm_parameter parameters = Svm.parameters();
  private final double gamma;
  private final int classes;
  private final long seed;

  SvmLearner(double[][] x, int classes, FibSettings settings, long seed) {
    this.classes = classes;
    this.seed = seed;
    int width = x[0].length;
    gamma = settings.gamma() > 0 ? settings.gamma() : 1.0 / width;
    parameters.C = settings.cost();
    kept = ReferencePoints.thin(x.length, Math.min(MAX_INSTANCES, settings.em().references()));
    if (kept.length < x.length) {
      Warnings.warn("the SVM learns from an even sample of " + kept.length + " instances");
    }
    points = ReferencePoints.select(x, kept);
    kernel = new svm_node[kept.length][];
    Arrays.setAll(kernel, i -> Svm.kernelRow(i + 1, kept.length));
    new ReferencePoints(points, width)
        .compare(points, (i, values, at) -> Svm.fill(kernel[i], values, at, gamma));
  }

  @Override
  public Svm fit(int[] labels) {
    svm_problem problem = new svm_problem();
    problem.l = kept.length;
    problem.x = kernel;
    problem.y = Arrays.stream(kept).mapToDouble(i -> labels[i]).toArray();
    svm_model model;
    // LIBSVM draws the folds for its probabilities from one generator for the whole process.
    synchronized (svm.rand) {
      svm.svm_set_print_string_function(message -> {});
      svm.rand.setSeed(seed);
      model = svm.svm_train(problem, parameters);
    }
    double[][] vectors =
        ReferencePoints.select(points, Arrays.stream(model.sv_indices).map(i -> i - 1).toArray());
    return new Svm(model, new ReferencePoints(vectors, points[0].length), gamma, classes);
  }
}
