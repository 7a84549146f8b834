package org.biomil.training;

import java.util.Map;
import org.deeplearning4j.nn.conf.inputs.InputType;
import org.deeplearning4j.nn.conf.layers.samediff.SDLayerParams;
import org.deeplearning4j.nn.conf.layers.samediff.SameDiffLayer;
import org.nd4j.autodiff.samediff.SDVariable;
import org.nd4j.autodiff.samediff.SameDiff;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.shade.jackson.annotation.JsonProperty;

/** A layer as a user would write it: a learned gain for each feature, then tanh. */
public class GainLayer extends SameDiffLayer {
  @JsonProperty private long features;

  @Override
  public void setNIn(InputType input, boolean override) {
    features = input.arrayElementsPerExample();
  }

  @Override
  public InputType getOutputType(int index, InputType input) {
    return input;
  }

  @Override
  public void defineParameters(SDLayerParams parameters) {
    parameters.addWeightParam("gain", 1, features);
  }

  @Override
  public void initializeParameters(Map<String, INDArray> parameters) {
    parameters.get("gain").assign(1);
  }

  @Override
  public SDVariable defineLayer(
      SameDiff sd, SDVariable x, Map<String, SDVariable> parameters, SDVariable mask) {
    return sd.math().tanh(x.mul(parameters.get("gain")));
  }
}
