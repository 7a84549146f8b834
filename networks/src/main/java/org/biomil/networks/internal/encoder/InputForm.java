package org.biomil.networks.internal.encoder;

import java.util.List;
import org.deeplearning4j.nn.conf.InputPreProcessor;
import org.deeplearning4j.nn.conf.inputs.InputType;
import org.deeplearning4j.nn.conf.layers.ConvolutionLayer;
import org.deeplearning4j.nn.conf.layers.GlobalPoolingLayer;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.deeplearning4j.nn.conf.layers.LocalResponseNormalization;
import org.deeplearning4j.nn.conf.layers.LocallyConnected2D;
import org.deeplearning4j.nn.conf.layers.SubsamplingLayer;
import org.deeplearning4j.nn.conf.layers.Upsampling2D;
import org.deeplearning4j.nn.conf.layers.ZeroPaddingLayer;
import org.deeplearning4j.nn.conf.layers.convolutional.Cropping2D;
import org.deeplearning4j.nn.conf.preprocessor.FeedForwardToRnnPreProcessor;
import org.deeplearning4j.nn.conf.preprocessor.RnnToFeedForwardPreProcessor;
import org.jspecify.annotations.Nullable;

/** The shape in which a DL4J layer takes an instance. */
enum InputForm {
  /** {@code [features]}. */
  VECTOR,
  /** {@code [channels, time]}; a vector is one channel. */
  SEQUENCE,
  /** {@code [maps, height, width]}; a sequence is one map with a row for each channel. */
  IMAGE,
  /** Whatever comes. */
  ANY;

  private static final List<Class<?>> IMAGE_LAYERS =
      List.of(
          ConvolutionLayer.class,
          SubsamplingLayer.class,
          ZeroPaddingLayer.class,
          Cropping2D.class,
          Upsampling2D.class,
          LocallyConnected2D.class,
          LocalResponseNormalization.class);

  /** Most layers tell by the preprocessor that they ask for. */
  static InputForm of(Layer wrapped) {
    Layer layer = LayerTree.unfrozen(wrapped);
    if (SlidingKernel.of(layer).isPresent() || layer instanceof GlobalPoolingLayer) {
      return SEQUENCE;
    } else if (IMAGE_LAYERS.stream().anyMatch(type -> type.isInstance(layer))) {
      return IMAGE;
    } else if (asked(layer, InputType.recurrent(1, 1)) instanceof RnnToFeedForwardPreProcessor) {
      return VECTOR;
    }
    return asked(layer, InputType.feedForward(1)) instanceof FeedForwardToRnnPreProcessor
        ? SEQUENCE
        : ANY;
  }

  private static @Nullable InputPreProcessor asked(Layer layer, InputType input) {
    try {
      return layer.getPreProcessorForInputType(input);
    } catch (RuntimeException refused) {
      return null;
    }
  }

  /** The values of {@code shape} in this form. */
  List<Long> reshaped(List<Long> shape) {
    long all = Stage.size(shape);
    long last = shape.get(shape.size() - 1);
    return switch (this) {
      case VECTOR -> List.of(all);
      case SEQUENCE -> List.of(all / last, last);
      case IMAGE -> shape.size() == 3 ? shape : List.of(1L, all / last, last);
      case ANY -> shape;
    };
  }
}
