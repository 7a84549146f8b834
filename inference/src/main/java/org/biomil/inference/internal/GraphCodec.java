package org.biomil.inference.internal;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.deeplearning4j.nn.conf.ComputationGraphConfiguration;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.graph.GraphVertex;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** A graph as DL4J's JSON and little-endian parameters. Only known classes are instantiated. */
final class GraphCodec {
  /** Jackson also checks that such a class is the kind of layer, vertex or loss expected there. */
  private static final Pattern OURS =
      Pattern.compile("org\\.biomil\\.(aggregation|losses|networks)\\.[\\w.$]+");

  private static final Set<String> KNOWN =
      Set.of(
          "org.deeplearning4j.nn.conf.graph.LayerVertex",
          "org.deeplearning4j.nn.conf.graph.MergeVertex",
          "org.deeplearning4j.nn.conf.graph.SubsetVertex",
          "org.deeplearning4j.nn.conf.inputs.InputType$InputTypeFeedForward",
          "org.deeplearning4j.nn.conf.inputs.InputType$InputTypeRecurrent",
          "org.deeplearning4j.nn.conf.layers.LossLayer",
          "org.deeplearning4j.nn.weights.WeightInitRelu",
          "org.deeplearning4j.nn.weights.WeightInitXavier",
          "org.nd4j.linalg.activations.impl.ActivationIdentity",
          "org.nd4j.linalg.activations.impl.ActivationSigmoid",
          "org.nd4j.linalg.learning.config.Adam",
          "org.nd4j.linalg.learning.config.NoOp",
          "org.nd4j.linalg.learning.config.Sgd",
          "org.nd4j.linalg.lossfunctions.impl.LossL1",
          "org.nd4j.linalg.lossfunctions.impl.LossL2");

  private GraphCodec() {}

  static byte[] parameters(ComputationGraph graph) {
    if (graph.numParams() == 0) {
      return new byte[0];
    }
    INDArray flat = graph.params().dup();
    ByteBuffer bytes =
        ByteBuffer.allocate(Math.toIntExact(flat.length() * flat.dataType().width()));
    bytes.order(ByteOrder.LITTLE_ENDIAN);
    if (flat.dataType() == DataType.DOUBLE) {
      bytes.asDoubleBuffer().put(flat.data().asDouble());
    } else {
      bytes.asFloatBuffer().put(flat.data().asFloat());
    }
    flat.close();
    return bytes.array();
  }

  static ComputationGraph graph(JsonNode json, byte[] parameters) throws IOException {
    requireKnownClasses(json);
    // Not fromJson, whose fallback for old files would look classes up by other keys.
    ComputationGraphConfiguration configuration =
        NeuralNetConfiguration.mapper()
            .readValue(json.toString(), ComputationGraphConfiguration.class);
    DataType type = configuration.getDataType();
    if (type != DataType.FLOAT && type != DataType.DOUBLE) {
      throw new IOException("expected float or double parameters, found " + type);
    }
    long count = 0;
    for (GraphVertex vertex : configuration.getVertices().values()) {
      long own = vertex.numParams(true);
      if (own < 0 || own > parameters.length) {
        throw new IOException("a layer claims " + own + " parameters");
      }
      count += own;
    }
    if (count * type.width() != parameters.length) {
      throw new IOException(
          "expected " + count * type.width() + " bytes of parameters, found " + parameters.length);
    }
    ComputationGraph graph = new ComputationGraph(configuration);
    if (count == 0) {
      graph.init();
    } else {
      graph.init(array(parameters, type, (int) count), false);
    }
    return graph;
  }

  private static INDArray array(byte[] parameters, DataType type, int count) {
    ByteBuffer bytes = ByteBuffer.wrap(parameters).order(ByteOrder.LITTLE_ENDIAN);
    long[] shape = {1, count};
    if (type == DataType.DOUBLE) {
      double[] values = new double[count];
      bytes.asDoubleBuffer().get(values);
      return Nd4j.create(values, shape, type);
    }
    float[] values = new float[count];
    bytes.asFloatBuffer().get(values);
    return Nd4j.create(values, shape, type);
  }

  private static void requireKnownClasses(JsonNode node) throws IOException {
    for (Map.Entry<String, JsonNode> field : node.properties()) {
      String value = field.getValue().asText();
      // DL4J names classes under "@class", and weight distributions under "type".
      boolean namesClass =
          field.getKey().equals("@class") || (field.getKey().equals("type") && value.contains("."));
      if (namesClass && !KNOWN.contains(value) && !OURS.matcher(value).matches()) {
        throw new IOException("it names the unknown class " + value);
      }
    }
    for (JsonNode child : node) {
      requireKnownClasses(child);
    }
  }
}
