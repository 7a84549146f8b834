package org.biomil.networks.internal.encoder;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.deeplearning4j.nn.api.ParamInitializer;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.indexing.NDArrayIndex;

/** The parameters of a {@link StackLayer}: those of its stages, one after another. */
enum StackInitializer implements ParamInitializer {
  INSTANCE;

  /** The part of {@code all} that belongs to stage {@code index}; null if it has no parameters. */
  static @Nullable INDArray part(List<Stage> stages, int index, @Nullable INDArray all) {
    long from = stages.subList(0, index).stream().mapToLong(Stage::parameters).sum();
    long count = stages.get(index).parameters();
    return count == 0 || all == null
        ? null
        : all.reshape(all.length()).get(NDArrayIndex.interval(from, from + count));
  }

  @Override
  public long numParams(NeuralNetConfiguration conf) {
    return numParams(conf.getLayer());
  }

  @Override
  public long numParams(Layer layer) {
    return ((StackLayer) layer).stages().stream().mapToLong(Stage::parameters).sum();
  }

  @Override
  public List<String> paramKeys(Layer layer) {
    return keys(layer, inner -> inner.initializer().paramKeys(inner));
  }

  @Override
  public List<String> weightKeys(Layer layer) {
    return keys(layer, inner -> inner.initializer().weightKeys(inner));
  }

  @Override
  public List<String> biasKeys(Layer layer) {
    return keys(layer, inner -> inner.initializer().biasKeys(inner));
  }

  @Override
  public boolean isWeightParam(Layer layer, String key) {
    return weightKeys(layer).contains(key);
  }

  @Override
  public boolean isBiasParam(Layer layer, String key) {
    return biasKeys(layer).contains(key);
  }

  @Override
  public Map<String, INDArray> init(
      NeuralNetConfiguration conf, @Nullable INDArray all, boolean initialise) {
    Map<String, INDArray> views = views(conf, all, initialise);
    views.keySet().forEach(conf::addVariable);
    return views;
  }

  @Override
  public Map<String, INDArray> getGradientsFromFlattened(
      NeuralNetConfiguration conf, INDArray all) {
    return views(conf, all, false);
  }

  private static Map<String, INDArray> views(
      NeuralNetConfiguration conf, @Nullable INDArray all, boolean initialise) {
    List<Stage> stages = ((StackLayer) conf.getLayer()).stages();
    Map<String, INDArray> views = new LinkedHashMap<>();
    for (int s = 0; s < stages.size(); s++) {
      String prefix = s + ".";
      INDArray own = part(stages, s, all);
      if (own != null) {
        StageRunner.views(stages.get(s), own, initialise)
            .forEach((name, view) -> views.put(prefix + name, view));
      }
    }
    return views;
  }

  private static List<String> keys(Layer layer, Function<Layer, List<String>> own) {
    List<Stage> stages = ((StackLayer) layer).stages();
    List<String> keys = new ArrayList<>();
    for (int s = 0; s < stages.size(); s++) {
      for (String key : own.apply(stages.get(s).layer())) {
        keys.add(s + "." + key);
      }
    }
    return keys;
  }
}
