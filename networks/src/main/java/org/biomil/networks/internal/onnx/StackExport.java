package org.biomil.networks.internal.onnx;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.biomil.data.BadInputException;
import org.biomil.networks.internal.encoder.InstanceLayout;
import org.biomil.networks.internal.encoder.StackLayer;
import org.biomil.networks.internal.encoder.Stage;
import org.deeplearning4j.nn.api.Layer;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Writes a {@link StackLayer} for input without padding. */
final class StackExport {
  private StackExport() {}

  /**
   * The output, {@code [batch, features, instances]}. Packed crops come as {@code [batch, channels,
   * crops, width]}.
   */
  static Wire of(StackLayer stack, Layer layer, Wire input) {
    Wire x = windows(stack.layout(), stack.margin(), input).transpose(0, 2, 1, 3);
    for (int s = 0; s < stack.stages().size(); s++) {
      Stage stage = stack.stages().get(s);
      String prefix = s + ".";
      try {
        x = stage(stage, name -> layer.getParam(prefix + name), x);
      } catch (BadInputException e) {
        throw new BadInputException(Stage.title(s, stage.layer()) + ": " + e.getMessage(), e);
      }
    }
    return x.reshape(input.size(0), -1, stack.features()).transpose(0, 2, 1);
  }

  private static Wire stage(Stage stage, Function<String, INDArray> parameters, Wire before) {
    Wire x = before.reshape(Arrays.stream(Stage.batch(-1, stage.input())).boxed().toArray());
    if (!stage.stepwise()) {
      return new StockLayerExport(stage.input(), parameters).of(stage.layer(), x);
    }
    List<Long> step = stage.input().subList(0, 1);
    return new StockLayerExport(step, parameters)
        .of(stage.layer(), x.transpose(0, 2, 1).reshape(-1, step.get(0)))
        .reshape(-1, stage.output().get(1), stage.output().get(0))
        .transpose(0, 2, 1);
  }

  /** {@code [batch, channels, instances, window]}; a short instance repeats to fill its window. */
  private static Wire windows(InstanceLayout layout, int margin, Wire x) {
    Wire places = x.graph().longs(layout.width() + 2L * margin).range();
    if (layout.kind() == InstanceLayout.Kind.PACKED) {
      return x.gather(3, places.apply("Mod", x.size(3)));
    }
    Wire count =
        layout.kind() == InstanceLayout.Kind.WHOLE
            ? x.graph().longs(1)
            : x.size(2).minus(layout.width()).atLeast(0).over(layout.stride()).plus(1);
    Wire padded = x.apply("Pad", Map.of(), x.graph().longs(0, 0, margin, 0, 0, margin));
    Wire starts = count.range().times(layout.stride()).reshape(-1, 1);
    return padded.gather(2, starts.plus(places).apply("Mod", padded.size(2)));
  }
}
