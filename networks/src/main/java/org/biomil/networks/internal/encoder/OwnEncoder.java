package org.biomil.networks.internal.encoder;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.splits.Fingerprints;
import org.biomil.networks.conv.Readout;
import org.deeplearning4j.exception.DL4JInvalidInputException;
import org.deeplearning4j.nn.conf.GradientNormalization;
import org.deeplearning4j.nn.conf.layers.BaseLayer;
import org.deeplearning4j.nn.conf.layers.BaseOutputLayer;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.deeplearning4j.nn.conf.layers.LossLayer;
import org.deeplearning4j.nn.conf.layers.PoolingType;
import org.deeplearning4j.nn.conf.layers.RnnLossLayer;
import org.deeplearning4j.nn.conf.layers.samediff.SDLayerParams;
import org.nd4j.linalg.learning.regularization.Regularization;
import org.nd4j.linalg.learning.regularization.WeightDecay;

/** A user's stack of DL4J layers, before their sizes are known. It is immutable. */
public final class OwnEncoder implements Encoder, Serializable {
  /** The most samples on each side of a grid's instance that are read with it. */
  static final int MAX_MARGIN = 1 << 22;

  /** A grid's instance is read in a window of at least so many samples. */
  private static final int LEAST_WINDOW = 32;

  /** A window that is too short for the kernels is widened up to this. */
  private static final int WIDEST_WINDOW = 1 << 14;

  private final List<Layer> layers = new ArrayList<>();
  private final List<String> ownClasses = new ArrayList<>();
  private final String description;

  /** Takes copies of {@code given}, from the input on. */
  public OwnEncoder(List<Layer> given) {
    if (given.isEmpty()) {
      throw new BadInputException("expected an encoder of at least one layer, found none");
    }
    StringBuilder json = new StringBuilder();
    for (Layer layer : given) {
      String title = Stage.title(layers.size(), layer);
      LayerTree.all(layer).forEach(each -> requireTrainable(title, each));
      Layer copy = LayerTree.copy(layer);
      // A SameDiff layer defines its parameters when first asked, which is too early without nIn.
      LayerTree.sameDiff(copy).forEach(each -> each.setLayerParams(new SDLayerParams()));
      try {
        LayerJson.Written written = LayerJson.write(copy);
        json.append(written.json());
        written.own().forEach(type -> ownClasses.add(type.getName()));
      } catch (IOException e) {
        throw new BadInputException(title + " " + StagePlanner.unsaveable(e), e);
      }
      LayerTree.sameDiff(copy).forEach(each -> each.setLayerParams(null));
      layers.add(copy);
    }
    description =
        layers.stream().map(LayerTree::name).collect(Collectors.joining(", "))
            + " #"
            + Fingerprints.text(json.toString());
  }

  /** The layers' classes, and a hash of their settings. */
  public String description() {
    return description;
  }

  /** The names of the classes in it that are neither DL4J's nor biomil's. */
  List<String> ownClasses() {
    return List.copyOf(ownClasses);
  }

  @Override
  public Built build(InstanceLayout layout, Readout readout) {
    boolean grid = layout.kind() == InstanceLayout.Kind.GRID;
    int margin = grid ? Math.max(layout.stride(), LEAST_WINDOW - layout.width() + 1) / 2 : 0;
    PoolingType pooling =
        readout.levels().isEmpty() ? null : readout.mean() ? PoolingType.AVG : PoolingType.MAX;
    BadInputException first = null;
    while (true) {
      int window = layout.width() + 2 * margin;
      List<Long> instance =
          layout.kind() == InstanceLayout.Kind.VECTORS
              ? List.of((long) layout.channels())
              : List.of((long) layout.channels(), (long) window);
      try {
        StackLayer layer =
            new StackLayer(layout, margin, StagePlanner.plan(layers, instance, pooling));
        return new Built(layer, layer.features(), window);
      } catch (BadInputException e) {
        if (!grid || !(e.getCause() instanceof DL4JInvalidInputException)) {
          throw e;
        }
        first = first == null ? e : first;
        if (window >= WIDEST_WINDOW) {
          throw first;
        }
        margin += window / 4;
      }
    }
  }

  /** Refuses or points out what only DL4J's own training loop would honour. */
  private static void requireTrainable(String title, Layer layer) {
    if (layer instanceof BaseOutputLayer
        || layer instanceof LossLayer
        || layer instanceof RnnLossLayer) {
      throw new BadInputException(
          title + " is an output layer; end with the features, as biomil adds the rest");
    }
    if (layer instanceof BaseLayer base) {
      List<Regularization> penalties =
          Objects.requireNonNullElse(base.getRegularization(), List.of());
      if (penalties.stream().anyMatch(WeightDecay.class::isInstance)) {
        throw new BadInputException(
            title + " has weightDecay; use the setting weight-decay, or l2 on the layer");
      }
      GradientNormalization clipping = base.getGradientNormalization();
      if (base.getIUpdater() != null
          || (clipping != null && clipping != GradientNormalization.None)) {
        Warnings.warn(
            title
                + ": its updater and gradient normalisation are ignored; biomil's Adam trains it");
      }
    }
  }
}
