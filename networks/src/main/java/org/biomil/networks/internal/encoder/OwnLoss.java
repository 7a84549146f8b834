package org.biomil.networks.internal.encoder;

import java.io.IOException;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.biomil.aggregation.internal.layer.ExternalLoss;
import org.biomil.aggregation.internal.layer.FormulaOutputLayer;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.messages.Causes;
import org.biomil.data.internal.splits.Fingerprints;
import org.biomil.losses.GradeLoss;
import org.biomil.losses.internal.OpListing;
import org.biomil.networks.internal.Target;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.deeplearning4j.nn.conf.layers.LossLayer;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.jspecify.annotations.Nullable;
import org.nd4j.autodiff.samediff.SDVariable;
import org.nd4j.autodiff.samediff.SameDiff;
import org.nd4j.common.primitives.Pair;
import org.nd4j.linalg.activations.IActivation;
import org.nd4j.linalg.activations.impl.ActivationSoftmax;
import org.nd4j.linalg.api.memory.MemoryWorkspace;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.lossfunctions.ILossFunction;
import org.nd4j.linalg.lossfunctions.SameDiffLoss;
import org.nd4j.linalg.lossfunctions.impl.LossMCXENT;

/**
 * A user's loss, safe to share between threads, with its shapes checked. It is in a graph only
 * while that trains, so a saved model does not need its class. No family masks its labels.
 */
public final class OwnLoss implements ILossFunction {
  private static final String OUTPUTS = "layerInput";
  private static final String LABELS = "labels";

  private final ILossFunction loss;
  private final String title;
  private final String description;
  private transient @Nullable Formula formula;

  /** The graph of a {@link SameDiffLoss} for so many columns. */
  private record Formula(SameDiff graph, String scores, long columns) {}

  /** Wraps {@code loss}. */
  public OwnLoss(ILossFunction loss) {
    this.loss = loss;
    title = loss.getClass().getName().replaceFirst(".*\\.", "");
    description = title + " #" + Fingerprints.text(settings(loss) + fields(loss));
  }

  /** Whatever DL4J can write of it: a loss need not be one that can be saved. */
  private static String settings(ILossFunction loss) {
    try {
      return LayerJson.write(loss).json();
    } catch (IOException e) {
      return "";
    }
  }

  /** The plain values in its fields, as DL4J writes no private field that lacks a getter. */
  private static String fields(ILossFunction loss) {
    Map<String, String> values = new TreeMap<>();
    for (Class<?> type = loss.getClass(); type != null; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if ((field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0
            && field.trySetAccessible()) {
          try {
            values.put(type.getName() + "." + field.getName(), plain(field.get(loss)));
          } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
          }
        }
      }
    }
    return values.toString();
  }

  /** Numbers, words and arrays or lists of them; nothing whose text may differ between runs. */
  private static String plain(@Nullable Object value) {
    if (value instanceof INDArray array) {
      return plain(array.dup('c').data().asDouble());
    } else if (value instanceof List<?> items) {
      return items.stream().map(OwnLoss::plain).toList().toString();
    } else if (value != null && value.getClass().isArray()) {
      return plain(
          IntStream.range(0, Array.getLength(value)).mapToObj(i -> Array.get(value, i)).toList());
    }
    boolean simple =
        value instanceof Number
            || value instanceof Boolean
            || value instanceof String
            || value instanceof Enum;
    return simple ? String.valueOf(value) : "";
  }

  /** Runs {@code training} with this loss in place of that of each of {@code graphs}. */
  public void during(List<ComputationGraph> graphs, Target target, Runnable training) {
    boolean multiLabel = target instanceof Target.Classes classes && classes.multiLabel();
    List<Runnable> undo = new ArrayList<>();
    for (ComputationGraph graph : graphs) {
      Layer output = graph.getOutputLayer(0).conf().getLayer();
      if (output instanceof LossLayer plain) {
        ILossFunction before = plain.getLossFn();
        plain.setLossFn(this);
        undo.add(() -> plain.setLossFn(before));
      } else {
        FormulaOutputLayer classifier = (FormulaOutputLayer) output;
        classifier.replaceLoss(new ExternalLoss(this, !multiLabel));
        undo.add(() -> classifier.replaceLoss(null));
      }
    }
    try {
      training.run();
    } finally {
      undo.forEach(Runnable::run);
    }
  }

  @Override
  public double computeScore(
      INDArray labels, INDArray z, IActivation activation, @Nullable INDArray mask, boolean mean) {
    double sum = computeScoreArray(labels, z, activation, mask).sumNumber().doubleValue();
    return mean ? sum / z.size(0) : sum;
  }

  /** One score per bag, {@code [bags, 1]}. */
  @Override
  public INDArray computeScoreArray(
      INDArray labels, INDArray z, IActivation activation, @Nullable INDArray mask) {
    if (loss instanceof LossMCXENT && !(activation instanceof ActivationSoftmax)) {
      throw new BadInputException(
          "the loss "
              + title
              + " needs exclusive classes; for multi-label data use LossBinaryXENT");
    }
    INDArray scores = call(z, () -> scores(labels.dup(), z.dup(), activation));
    if (scores.rank() == 0 || scores.size(0) != z.size(0)) {
      throw wrongShape("a score for each bag", z, scores);
    }
    return scores.dup('c').reshape(z.size(0), -1).sum(true, 1).castTo(z.dataType());
  }

  @Override
  public INDArray computeGradient(
      INDArray labels, INDArray z, IActivation activation, @Nullable INDArray mask) {
    INDArray gradient = call(z, () -> gradient(labels.dup(), z.dup(), activation));
    if (!Arrays.equals(gradient.shape(), z.shape())) {
      throw wrongShape("a gradient of the same shape", z, gradient);
    }
    return gradient.castTo(z.dataType());
  }

  @Override
  public Pair<Double, INDArray> computeGradientAndScore(
      INDArray labels, INDArray z, IActivation activation, @Nullable INDArray mask, boolean mean) {
    return Pair.of(
        computeScore(labels, z, activation, mask, mean),
        computeGradient(labels, z, activation, mask));
  }

  /** The loss's class, and a hash of its settings. */
  @Override
  public String name() {
    return description;
  }

  String className() {
    return loss.getClass().getName();
  }

  private INDArray scores(INDArray labels, INDArray z, IActivation activation) {
    Formula own = formula(z);
    return own == null
        ? loss.computeScoreArray(labels, z, activation, null)
        : own.graph()
            .outputSingle(
                Map.of(OUTPUTS, activation.getActivation(z, true), LABELS, labels), own.scores());
  }

  private INDArray gradient(INDArray labels, INDArray z, IActivation activation) {
    Formula own = formula(z);
    if (own == null) {
      return loss.computeGradient(labels, z, activation, null);
    }
    Map<String, INDArray> inputs =
        Map.of(OUTPUTS, activation.getActivation(z.dup(), true), LABELS, labels);
    INDArray slope = own.graph().calculateGradients(inputs, OUTPUTS).get(OUTPUTS);
    return activation.backprop(z, Objects.requireNonNull(slope).dup()).getFirst();
  }

  /** SameDiff can differentiate wrongly unless the loss is a scalar, which DL4J's graph is not. */
  private @Nullable Formula formula(INDArray z) {
    if (loss instanceof SameDiffLoss defined
        && !(loss instanceof GradeLoss)
        && (formula == null || formula.columns() != z.size(1))) {
      SameDiff graph = SameDiff.create();
      SDVariable scores =
          defined.defineLoss(
              graph,
              graph.placeHolder(OUTPUTS, z.dataType(), -1, z.size(1)),
              graph.placeHolder(LABELS, z.dataType(), -1, z.size(1)));
      graph.setLossVariables(scores.sum());
      OpListing.suppressed(() -> graph.createGradFunction(OUTPUTS));
      formula = new Formula(graph, scores.name(), z.size(1));
    }
    return formula;
  }

  /** One thread at a time, and outside the workspaces, as a loss may keep arrays. */
  private synchronized INDArray call(INDArray z, Supplier<INDArray> work) {
    MemoryWorkspace outside = Nd4j.getMemoryManager().scopeOutOfWorkspaces();
    try (outside) {
      return work.get().dup('c');
    } catch (RuntimeException e) {
      throw new BadInputException(
          "the loss "
              + title
              + " failed on outputs and labels of "
              + Arrays.toString(z.shape())
              + ": "
              + Causes.describe(e),
          e);
    }
  }

  private BadInputException wrongShape(String expected, INDArray z, INDArray found) {
    return new BadInputException(
        "the loss "
            + title
            + ": for outputs of "
            + Arrays.toString(z.shape())
            + " expected "
            + expected
            + ", found "
            + Arrays.toString(found.shape()));
  }
}
