package org.biomil.aggregation.internal.layer;

import java.util.Arrays;
import java.util.List;
import org.biomil.aggregation.Tensor;
import org.biomil.aggregation.internal.autodiff.TensorNode;
import org.deeplearning4j.nn.api.layers.IOutputLayer;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.gradient.Gradient;
import org.deeplearning4j.nn.workspace.LayerWorkspaceMgr;
import org.jspecify.annotations.Nullable;
import org.nd4j.common.primitives.Pair;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.dataset.api.DataSet;
import org.nd4j.linalg.dataset.api.iterator.DataSetIterator;

/**
 * A {@link FormulaOutputLayer} inside a network. A label mask weights the terms of the loss. DL4J
 * demands the methods of a classifier that stands alone; like its own loss layers, this has none.
 */
final class OutputRunner extends FormulaRunner implements IOutputLayer {
  private transient @Nullable INDArray labels;

  /** The loss of the latest backward pass, which DL4J asks for after it has dropped the masks. */
  private transient @Nullable Double loss;

  OutputRunner(NeuralNetConfiguration conf, DataType type) {
    super(conf, type);
  }

  @Override
  public Pair<Gradient, INDArray> backpropGradient(
      @Nullable INDArray epsilon, LayerWorkspaceMgr memory) {
    if (epsilon != null) {
      return super.backpropGradient(epsilon, memory);
    }
    FormulaPass pass = run(true, true);
    Tensor losses = losses(pass);
    loss = TensorNode.numbers(losses).total();
    return backward(
        pass,
        losses,
        TensorNode.numbers(losses.constant(1)).spreadTo(TensorNode.values(losses)),
        memory);
  }

  @Override
  public double computeScore(double regularisation, boolean training, LayerWorkspaceMgr memory) {
    double total =
        training && loss != null ? loss : TensorNode.numbers(losses(run(training, false))).total();
    loss = null;
    score = total / (conf.isMiniBatch() ? input.size(0) : 1) + regularisation;
    return score;
  }

  @Override
  public INDArray computeScoreForExamples(double regularisation, LayerWorkspaceMgr memory) {
    FormulaPass pass = run(false, false);
    return pass.array(losses(pass).plus(regularisation), input.size(0), 1);
  }

  private Tensor losses(FormulaPass pass) {
    long[] shape = {input.size(0), layerConf().outline().channels()};
    if (labels == null || !Arrays.equals(labels.shape(), shape)) {
      throw new IllegalArgumentException(
          "expected labels of "
              + Arrays.toString(shape)
              + ", found "
              + (labels == null ? "none" : Arrays.toString(labels.shape()))
              + " "
              + layerId());
    }
    Tensor terms =
        ((FormulaOutputLayer) layerConf()).losses(pass, pass.read(labels, TensorNode.Extent.BAG));
    if (maskArray != null) {
      terms = terms.times(pass.read(maskArray.reshape(shape[0], -1), TensorNode.Extent.BAG));
    }
    return terms.sumChannels();
  }

  @Override
  public void setInput(INDArray array, LayerWorkspaceMgr memory) {
    super.setInput(array, memory);
    loss = null;
  }

  @Override
  public boolean needsLabels() {
    return true;
  }

  @Override
  public void setLabels(INDArray labels) {
    this.labels = labels;
  }

  @Override
  public @Nullable INDArray getLabels() {
    return labels;
  }

  @Deprecated
  @Override
  public int numLabels() {
    return layerConf().outline().channels();
  }

  @Override
  public double f1Score(DataSet data) {
    throw onlyInNetwork();
  }

  @Override
  public double f1Score(INDArray examples, INDArray truth) {
    throw onlyInNetwork();
  }

  @Override
  public int[] predict(INDArray examples) {
    throw onlyInNetwork();
  }

  @Override
  public List<String> predict(DataSet data) {
    throw onlyInNetwork();
  }

  @Override
  public void fit(DataSetIterator data) {
    throw onlyInNetwork();
  }

  @Override
  public void fit(DataSet data) {
    throw onlyInNetwork();
  }

  @Override
  public void fit(INDArray examples, INDArray truth) {
    throw onlyInNetwork();
  }

  @Override
  public void fit(INDArray examples, int[] truth) {
    throw onlyInNetwork();
  }

  private UnsupportedOperationException onlyInNetwork() {
    return new UnsupportedOperationException("call this on the network instead " + layerId());
  }
}
