package org.biomil.networks.internal.head;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.biomil.aggregation.Tensor;
import org.biomil.aggregation.internal.autodiff.BagLayout;
import org.biomil.aggregation.internal.autodiff.GradientTape;
import org.biomil.aggregation.internal.autodiff.HeapValues;
import org.biomil.aggregation.internal.autodiff.Parameter;
import org.biomil.aggregation.internal.autodiff.Scope;
import org.biomil.aggregation.internal.autodiff.TensorNode;
import org.biomil.aggregation.internal.autodiff.TensorNode.Extent;
import org.jspecify.annotations.Nullable;

/** The part of an {@link EventStateLayer} after its perceptrons, on scores computed elsewhere. */
public final class ScorePooling implements HeadOutputs {
  private final EventStateLayer layer;
  private final BagLayout layout;
  private final GradientTape tape = new GradientTape();
  private final List<TensorNode> scores = new ArrayList<>();
  private final Scope scope;
  private final Tensor logits;
  private @Nullable Tensor losses;

  /** Each allows those before it. */
  public enum Use {
    OUTPUTS,
    LOSS,
    GRADIENTS
  }

  /**
   * Pools bags of these sizes.
   *
   * @param branches each branch's scores, a row for each with the instances of all bags end to end
   * @param parameters the layer's vectors
   * @param use the most that will be asked for
   */
  public ScorePooling(
      EventStateLayer layer,
      List<float[]> branches,
      int[] sizes,
      Function<Parameter, float[]> parameters,
      Use use) {
    this.layer = layer;
    layout = BagLayout.of(sizes);
    for (float[] rows : branches) {
      HeapValues values = HeapValues.of(rows, Extent.INSTANCE, layout);
      scores.add(
          new TensorNode(
              values, values.channels(), Extent.INSTANCE, use == Use.GRADIENTS ? tape : null));
    }
    scope = new Scope(p -> HeapValues.of(parameters.apply(p), Extent.ALL, layout), null, null);
    logits = layer.pool(scope, scores::get, use != Use.OUTPUTS);
  }

  @Override
  public float[] bags() {
    return heap(layer.activate(logits)).padded();
  }

  @Override
  public float[] report(String name) {
    Supplier<Tensor> report = scope.reports.get(name);
    return report == null ? new float[0] : heap(report.get()).padded();
  }

  /** The sum of the bags' losses, for labels of {@code [bags, outputs]}. */
  public double loss(float[] labels) {
    HeapValues truth = HeapValues.perBag(labels, layout);
    losses = layer.loss(logits, new TensorNode(truth, truth.channels(), Extent.BAG, null));
    return heap(losses).total();
  }

  /** The gradient of that {@link #loss}, laid out as the scores are. */
  public List<float[]> gradients() {
    TensorNode output = (TensorNode) Objects.requireNonNull(losses);
    tape.backward(output, TensorNode.numbers(output.constant(1)).spreadTo(output.values));
    return scores.stream().map(node -> ((HeapValues) node.gradient()).data()).toList();
  }

  private static HeapValues heap(Tensor tensor) {
    return (HeapValues) TensorNode.values(tensor);
  }
}
