package org.biomil.inference;

import java.util.Arrays;
import org.biomil.data.BadInputException;
import org.biomil.inference.internal.FittedModel;
import org.biomil.networks.internal.baseline.BaselineLayer;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * A copy of the frozen layer in a {@code bif}, {@code fib}, {@code nddf} or other baseline model,
 * for use in a graph of your own. Add the configuration, initialise the graph, then set the layer's
 * parameters.
 *
 * <p>The layer maps bags {@code [batch, features, instances]}, with an optional mask, to {@code
 * [batch, outputs, instances]}; each family's page lists the outputs. It is not trained and passes
 * no gradient back. A graph of doubles reproduces the model exactly.
 *
 * <pre>{@code
 * FittedLayer bif = FittedLayer.of(model);
 * builder.addLayer("bif", bif.configuration(), "encoder");
 * // After graph.init():
 * graph.getLayer("bif").setParams(bif.parameters());
 * }</pre>
 *
 * @param configuration the DL4J layer
 * @param parameters the fitted model, as the layer's one parameter vector
 */
public record FittedLayer(Layer configuration, INDArray parameters) {
  /**
   * The baseline layer of {@code model}. It stays valid after the model is closed.
   *
   * @throws BadInputException if the model is a neural network
   */
  public static FittedLayer of(Model model) {
    return FittedModel.of(model)
        .withNetwork(
            network ->
                network.graphs().stream()
                    .flatMap(graph -> Arrays.stream(graph.getLayers()))
                    .filter(layer -> layer.conf().getLayer() instanceof BaselineLayer)
                    .map(
                        layer ->
                            new FittedLayer(layer.conf().getLayer().clone(), layer.params().dup()))
                    .findFirst()
                    .orElseThrow(
                        () ->
                            new BadInputException(
                                "expected a model with a baseline layer, found " + model.name())));
  }
}
