package org.biomil.aggregation.internal.layer;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import org.biomil.aggregation.Tensor;
import org.biomil.aggregation.internal.autodiff.ComputedValues;
import org.biomil.aggregation.internal.autodiff.GradientTape;
import org.biomil.aggregation.internal.autodiff.HeapValues;
import org.biomil.aggregation.internal.autodiff.Nd4jValues;
import org.biomil.aggregation.internal.autodiff.Placement;
import org.biomil.aggregation.internal.autodiff.Scope;
import org.biomil.aggregation.internal.autodiff.TensorNode;
import org.biomil.aggregation.internal.autodiff.Values;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** One evaluation of a layer's formula on a batch. It holds no workspace memory. */
final class FormulaPass {
  final TensorNode x;
  final TensorNode y;
  final long[] inputShape;
  private final Scope scope;
  private final GradientTape tape = new GradientTape();
  private final DataType type;

  /** With {@code random} this is a training pass; with {@code taped} it can be differentiated. */
  FormulaPass(
      FormulaRunner layer,
      @Nullable INDArray mask,
      @Nullable SplittableRandom random,
      boolean taped) {
    FormulaLayer formula = layer.layerConf();
    INDArray input = layer.input();
    inputShape = input.shape().clone();
    type = layer.getDataType();
    check(formula, mask);
    ComputedValues values =
        onHeap(type)
            ? HeapValues.of(input, length(), mask)
            : Nd4jValues.of(input, length(), mask, type);
    scope =
        new Scope(
            p -> values.parameter(layer.getParam(p.name()), p.matrix()),
            taped ? tape : null,
            random);
    x = formula.instances(values, taped && formula.passesGradient() ? tape : null);
    y = (TensorNode) formula.define(scope, x);
  }

  /** {@code array} as a tensor on this batch. */
  TensorNode read(INDArray array, TensorNode.Extent extent) {
    Values values = TensorNode.numbers(x).read(array, extent == TensorNode.Extent.INSTANCE);
    return new TensorNode(values, (int) array.size(1), extent, null);
  }

  /** Sends the gradient of {@code output} back, and writes the parameters' to {@code views}. */
  void backward(Tensor output, Values gradient, Map<String, INDArray> views) {
    tape.backward((TensorNode) output, gradient);
    scope.parameters.forEach(
        (name, node) -> node.gradient().write(Objects.requireNonNull(views.get(name))));
  }

  /** A side output as {@code [batch, channels, instances or 1]}. */
  Optional<INDArray> report(String name) {
    return Optional.ofNullable(scope.reports.get(name))
        .map(value -> (TensorNode) value.get())
        .map(
            value ->
                array(
                    value,
                    inputShape[0],
                    -1,
                    value.extent == TensorNode.Extent.INSTANCE ? length() : 1));
  }

  /** {@code value} in a new array of {@code shape}, whose second size is set to its channels. */
  INDArray array(Tensor value, long... shape) {
    shape[1] = value.channels();
    INDArray array = Nd4j.createUninitialized(type, shape, 'c');
    TensorNode.numbers(value).write(array);
    return array;
  }

  private int length() {
    return inputShape.length == 3 ? (int) inputShape[2] : 1;
  }

  private void check(FormulaLayer formula, @Nullable INDArray mask) {
    if (inputShape.length < 2 || inputShape.length > 3 || inputShape[1] != formula.getNIn()) {
      throw new IllegalArgumentException(
          "layer "
              + formula.getLayerName()
              + ": expected [batch, "
              + formula.getNIn()
              + ", instances], found "
              + Arrays.toString(inputShape));
    } else if (mask != null
        && (mask.size(0) != inputShape[0] || mask.length() != inputShape[0] * length())) {
      throw new IllegalArgumentException(
          "layer "
              + formula.getLayerName()
              + ": expected a mask of ["
              + inputShape[0]
              + ", "
              + length()
              + "], found "
              + Arrays.toString(mask.shape()));
    }
  }

  private static boolean onHeap(DataType type) {
    return type == DataType.FLOAT && Placement.onHeap();
  }
}
