package org.biomil.networks.internal.baseline;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.internal.baseline.BaselineLayer.Scorer;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.gradient.DefaultGradient;
import org.deeplearning4j.nn.gradient.Gradient;
import org.deeplearning4j.nn.layers.AbstractLayer;
import org.deeplearning4j.nn.workspace.ArrayType;
import org.deeplearning4j.nn.workspace.LayerWorkspaceMgr;
import org.jspecify.annotations.Nullable;
import org.nd4j.common.primitives.Pair;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** Runs a {@link BaselineLayer}. The model is decoded again whenever the parameters change. */
final class BaselineRuntime extends AbstractLayer<BaselineLayer> {
  private INDArray parameters;
  private @Nullable INDArray gradients;
  private double[] decoded = new double[0];
  private @Nullable Scorer scorer;

  BaselineRuntime(NeuralNetConfiguration conf, DataType type, INDArray parameters) {
    super(conf, type);
    this.parameters = parameters;
  }

  Scorer scorer() {
    double[] current = Baselines.values(parameters);
    if (scorer == null || !Arrays.equals(current, decoded)) {
      scorer = layerConf().decode(new Unpacker(current));
      decoded = current;
    }
    return scorer;
  }

  @Override
  public INDArray activate(boolean training, LayerWorkspaceMgr workspaces) {
    assertInputSet(false);
    int inputs = layerConf().inputs();
    int outputs = layerConf().outputs();
    if (input.rank() != 3 || input.size(1) != inputs) {
      throw new IllegalArgumentException(
          "expected bags [batch, "
              + inputs
              + ", instances], found "
              + Arrays.toString(input.shape()));
    }
    int batch = (int) input.size(0);
    int length = (int) input.size(2);
    double[] x = Baselines.values(input);
    double[] mask = maskArray == null ? new double[0] : Baselines.values(maskArray);
    double[] y = new double[Math.multiplyExact(batch * length, outputs)];
    Scorer model = scorer();
    Parallel.forEach(
        batch,
        b -> {
          int[] present =
              IntStream.range(0, length)
                  .filter(t -> mask.length == 0 || mask[b * length + t] != 0)
                  .toArray();
          if (present.length > 0) {
            double[][] bag = Baselines.gather(x, b, inputs, length, present);
            Baselines.scatter(model.score(bag), y, b, length, present);
          }
        });
    INDArray scores = Nd4j.create(y, new long[] {batch, outputs, length}, DataType.DOUBLE);
    return workspaces.leverageTo(ArrayType.ACTIVATIONS, scores.castTo(dataType));
  }

  @Override
  public Pair<Gradient, INDArray> backpropGradient(INDArray epsilon, LayerWorkspaceMgr workspaces) {
    Gradient gradient = new DefaultGradient();
    if (gradients != null) {
      gradient.setGradientFor(BaselineLayer.PARAMETER, gradients.assign(0));
    }
    return new Pair<>(
        gradient, workspaces.create(ArrayType.ACTIVATION_GRAD, dataType, input.shape()));
  }

  @Override
  public INDArray params() {
    return parameters;
  }

  @Override
  public long numParams() {
    return parameters.length();
  }

  @Override
  public INDArray getParam(String name) {
    return parameters;
  }

  @Override
  public void setParam(String name, INDArray values) {
    setParams(values);
  }

  @Override
  public void setParams(INDArray values) {
    parameters.assign(values.reshape(parameters.shape()));
  }

  @Override
  public void setParamsViewArray(INDArray view) {
    parameters = view;
  }

  @Override
  public Map<String, INDArray> paramTable(boolean backpropOnly) {
    return Map.of(BaselineLayer.PARAMETER, parameters);
  }

  @Override
  public @Nullable INDArray getGradientsViewArray() {
    return gradients;
  }

  @Override
  public void setBackpropGradientsViewArray(INDArray view) {
    gradients = view;
  }

  @Override
  public boolean isPretrainLayer() {
    return false;
  }

  @Override
  public void clearNoiseWeightParams() {
    // The parameters take no noise.
  }
}
