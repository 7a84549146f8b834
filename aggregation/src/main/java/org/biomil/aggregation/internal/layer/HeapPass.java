package org.biomil.aggregation.internal.layer;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.biomil.aggregation.internal.autodiff.BagLayout;
import org.biomil.aggregation.internal.autodiff.GradientTape;
import org.biomil.aggregation.internal.autodiff.HeapValues;
import org.biomil.aggregation.internal.autodiff.Parameter;
import org.biomil.aggregation.internal.autodiff.Scope;
import org.biomil.aggregation.internal.autodiff.TensorNode;
import org.biomil.aggregation.internal.autodiff.TensorNode.Extent;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;

/** Both passes of an output layer on plain arrays, with the bits that it gives inside a graph. */
public final class HeapPass {
  private final NeuralNetConfiguration conf;
  private final FormulaOutputLayer layer;
  private final Map<String, Integer> offsets = new HashMap<>();

  /** For the configuration of a {@link FormulaOutputLayer} that has its own loss. */
  public HeapPass(NeuralNetConfiguration conf) {
    this.conf = conf;
    layer = (FormulaOutputLayer) conf.getLayer();
    int at = 0;
    for (Parameter parameter : layer.outline().parameters()) {
      offsets.put(parameter.name(), at);
      at += (int) parameter.size();
    }
  }

  /**
   * Replaces {@code parameters} by their gradient at training step {@code step}, and returns the
   * sum of the bags' losses.
   *
   * @param rows one for each channel, with the instances of all bags end to end
   * @param labels {@code [bags, outputs]}
   */
  public double toGradient(
      float[] parameters, float[] rows, BagLayout bags, float[] labels, int step) {
    GradientTape tape = new GradientTape();
    Scope scope =
        new Scope(
            p -> HeapValues.parameter(values(p, parameters), p.matrix(), bags),
            tape,
            FormulaInitializer.dropout(conf, step));
    TensorNode x = layer.instances(HeapValues.of(rows, Extent.INSTANCE, bags), null);
    HeapValues truth = HeapValues.perBag(labels, bags);
    TensorNode losses =
        (TensorNode)
            layer
                .loss(
                    layer.define(scope, x),
                    new TensorNode(truth, truth.channels(), Extent.BAG, null))
                .sumChannels();
    tape.backward(losses, TensorNode.numbers(losses.constant(1)).spreadTo(losses.values));
    scope.parameters.forEach(
        (name, node) -> {
          float[] gradient = ((HeapValues) node.gradient()).data();
          System.arraycopy(gradient, 0, parameters, offset(name), gradient.length);
        });
    return TensorNode.numbers(losses).total();
  }

  private float[] values(Parameter parameter, float[] all) {
    int at = offset(parameter.name());
    return Arrays.copyOfRange(all, at, at + (int) parameter.size());
  }

  private int offset(String name) {
    return Objects.requireNonNull(offsets.get(name));
  }
}
