package org.biomil.networks.internal.encoder;

import java.util.List;
import java.util.stream.Stream;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.deeplearning4j.nn.conf.layers.misc.FrozenLayer;
import org.deeplearning4j.nn.conf.layers.misc.FrozenLayerWithBackprop;
import org.deeplearning4j.nn.conf.layers.recurrent.Bidirectional;
import org.deeplearning4j.nn.conf.layers.samediff.AbstractSameDiffLayer;
import org.deeplearning4j.nn.conf.layers.wrapper.BaseWrapperLayer;

/** DL4J's layers that wrap other layers, which have no common interface. */
public final class LayerTree {
  private LayerTree() {}

  /** {@code layer} without the wrappers that freeze it. */
  public static Layer unfrozen(Layer layer) {
    boolean frozen = layer instanceof FrozenLayer || layer instanceof FrozenLayerWithBackprop;
    return frozen ? unfrozen(children(layer).get(0)) : layer;
  }

  /** {@code layer} and all that it wraps. */
  static Stream<Layer> all(Layer layer) {
    return Stream.concat(Stream.of(layer), children(layer).stream().flatMap(LayerTree::all));
  }

  /** Those among {@link #all} that are written in SameDiff. */
  static Stream<AbstractSameDiffLayer> sameDiff(Layer layer) {
    return all(layer)
        .filter(AbstractSameDiffLayer.class::isInstance)
        .map(AbstractSameDiffLayer.class::cast);
  }

  /** A copy that shares no layer and no dropout with {@code layer}; DL4J's clone may. */
  static Layer copy(Layer layer) {
    Layer copy = layer.clone();
    List<Layer> children = children(layer).stream().map(LayerTree::copy).toList();
    if (copy instanceof Bidirectional both) {
      both.setFwd(children.get(0));
      both.setBwd(children.get(1));
    } else if (copy instanceof BaseWrapperLayer wrapper) {
      wrapper.setUnderlying(children.get(0));
    } else if (copy instanceof FrozenLayer) {
      return new FrozenLayer(children.get(0));
    } else if (copy.getIDropout() != null) {
      copy.setIDropout(copy.getIDropout().clone());
    }
    return copy;
  }

  /** The class of {@code layer}, followed by that of what it wraps in brackets. */
  public static String name(Layer layer) {
    Class<?> type = layer.getClass();
    String name = type.isAnonymousClass() ? type.getName() : type.getSimpleName();
    return children(layer).isEmpty() ? name : name + "(" + name(children(layer).get(0)) + ")";
  }

  private static List<Layer> children(Layer layer) {
    if (layer instanceof Bidirectional both) {
      return List.of(both.getFwd(), both.getBwd());
    } else if (layer instanceof BaseWrapperLayer wrapper) {
      return List.of(wrapper.getUnderlying());
    }
    return layer instanceof FrozenLayer frozen ? List.of(frozen.getLayer()) : List.of();
  }
}
