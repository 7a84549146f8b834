package org.biomil.losses;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nd4j.autodiff.samediff.SDVariable;
import org.nd4j.autodiff.samediff.SameDiff;
import org.nd4j.common.primitives.Pair;
import org.nd4j.linalg.activations.IActivation;
import org.nd4j.linalg.activations.impl.ActivationIdentity;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.lossfunctions.SameDiffLoss;

/**
 * A loss between one estimate and one grade per example, both {@code [batch, 1]}.
 *
 * <p>{@link #defineLoss} states the loss in SameDiff as {@code [batch, 1]} scores whose mean is the
 * loss of the batch, so DL4J's division by the batch size is right for batch statistics too.
 * Examples whose mask is zero take no part, in their own score or in any statistic.
 *
 * <p>Call {@code defineLoss} to use a loss in a SameDiff graph, and mark the mean of its result as
 * the loss. In a DL4J output layer that graph runs on CUDA, and with {@code -Dbiomil.kernels=nd4j}.
 * On a CPU a closed form of the same value and gradient runs instead, because executing the graph
 * costs more than the rest of a small network's training step. {@link #inSameDiff()} turns that off
 * for one loss, and {@code -Dbiomil.losses=samediff} for all.
 */
public abstract sealed class GradeLoss extends SameDiffLoss
    permits KurtosisLoss, MmdLoss, SlackL1Loss, ThresholdLoss, WeightedLoss {
  private static final long serialVersionUID = 1;

  private transient @Nullable LossGraph graph;

  GradeLoss() {}

  /** This loss, computed by its SameDiff graph on a CPU too. The choice is saved with it. */
  public WeightedLoss inSameDiff() {
    return WeightedLoss.of(1, this).inSameDiff();
  }

  /** The scores of a batch without masked examples, and the gradient of their sum. */
  abstract LossValue closedForm(double[] estimates, double[] labels);

  /** As {@link #closedForm}, by the SameDiff graph. */
  synchronized LossValue bySameDiff(double[] estimates, double[] labels) {
    if (graph == null) {
      graph = new LossGraph(this);
    }
    return graph.evaluate(estimates, labels);
  }

  /** Whether the graph runs, rather than the closed form. */
  boolean runsGraph() {
    return "samediff".equals(System.getProperty("biomil.losses"))
        || "nd4j".equals(System.getProperty("biomil.kernels"))
        || !Nd4j.getEnvironment().isCPU();
  }

  private LossValue evaluate(double[] estimates, double[] labels) {
    return runsGraph() ? bySameDiff(estimates, labels) : closedForm(estimates, labels);
  }

  @Override
  public double computeScore(
      INDArray labels,
      INDArray preOutput,
      IActivation activation,
      @Nullable INDArray mask,
      boolean average) {
    double sum = Arrays.stream(masked(labels, preOutput, activation, mask).scores()).sum();
    return average ? sum / labels.length() : sum;
  }

  @Override
  public INDArray computeScoreArray(
      INDArray labels, INDArray preOutput, IActivation activation, @Nullable INDArray mask) {
    return column(masked(labels, preOutput, activation, mask).scores())
        .castTo(preOutput.dataType());
  }

  @Override
  public INDArray computeGradient(
      INDArray labels, INDArray preOutput, IActivation activation, @Nullable INDArray mask) {
    double[] slopes = masked(labels, preOutput, activation, mask).gradient();
    INDArray gradient = Nd4j.create(slopes, new long[] {slopes.length, 1}, preOutput.dataType());
    return activation instanceof ActivationIdentity
        ? gradient
        : activation.backprop(preOutput.dup(), gradient).getFirst();
  }

  @Override
  public Pair<Double, INDArray> computeGradientAndScore(
      INDArray labels,
      INDArray preOutput,
      IActivation activation,
      @Nullable INDArray mask,
      boolean average) {
    return Pair.of(
        computeScore(labels, preOutput, activation, mask, average),
        computeGradient(labels, preOutput, activation, mask));
  }

  /** A {@code [rows, columns]} matrix that is 1 where a label equals an entry of {@code row}. */
  static SDVariable sameGrade(SameDiff sd, SDVariable labels, SDVariable row) {
    return sd.math().abs(labels.sub(row)).lt(0.5).castTo(labels.dataType());
  }

  /** A constant {@code [1, values]} of the same type as {@code like}. */
  static SDVariable row(SameDiff sd, double[] values, SDVariable like) {
    return sd.constant(Nd4j.createFromArray(new double[][] {values}).castTo(like.dataType()));
  }

  static double requireNonNegative(String name, double value) {
    if (!(value >= 0) || Double.isInfinite(value)) {
      throw new IllegalArgumentException("expected " + name + " of 0 or more, found " + value);
    }
    return value;
  }

  private LossValue masked(
      INDArray labels, INDArray preOutput, IActivation activation, @Nullable INDArray mask) {
    int n = (int) preOutput.size(0);
    if (preOutput.length() != n || labels.length() != n || (mask != null && mask.length() != n)) {
      throw new IllegalArgumentException(
          name()
              + ": expected one output, label and mask value per example, found output "
              + Arrays.toString(preOutput.shape())
              + ", labels "
              + Arrays.toString(labels.shape())
              + (mask == null ? "" : ", mask " + Arrays.toString(mask.shape())));
    }
    boolean identity = activation instanceof ActivationIdentity;
    double[] y = values(identity ? preOutput : activation.getActivation(preOutput.dup(), true));
    if (mask == null) {
      return evaluate(y, values(labels));
    }
    double[] keep = values(mask);
    int[] rows = IntStream.range(0, n).filter(i -> keep[i] != 0).toArray();
    LossValue all = LossValue.zeros(n);
    if (rows.length > 0) {
      LossValue kept = evaluate(select(y, rows), select(values(labels), rows));
      for (int i = 0; i < rows.length; i++) {
        all.scores()[rows[i]] = kept.scores()[i];
        all.gradient()[rows[i]] = kept.gradient()[i];
      }
    }
    return all;
  }

  private static double[] select(double[] values, int[] rows) {
    return Arrays.stream(rows).mapToDouble(i -> values[i]).toArray();
  }

  static double[] values(INDArray array) {
    // A copy costs more than the loss itself.
    if (!array.isB() && !array.isView()) {
      return array.data().asDouble();
    }
    return (array.isB() ? array.castTo(DataType.DOUBLE) : array).dup().data().asDouble();
  }

  static INDArray column(double[] values) {
    return Nd4j.create(values, new long[] {values.length, 1}, DataType.DOUBLE);
  }
}
