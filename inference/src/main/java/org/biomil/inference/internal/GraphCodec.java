package org.biomil.inference.internal;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.biomil.networks.internal.encoder.LayerJson;
import org.deeplearning4j.nn.conf.ComputationGraphConfiguration;
import org.deeplearning4j.nn.conf.graph.GraphVertex;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** A graph as DL4J's JSON and little-endian parameters. Only known classes are instantiated. */
final class GraphCodec {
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

  static ComputationGraph graph(JsonNode json, byte[] parameters, LayerJson reader)
      throws IOException {
    refuseLegacyDistributions(json);
    // Not fromJson, whose fallback for old files would look classes up by other keys.
    ComputationGraphConfiguration configuration =
        reader.read(json.toString(), ComputationGraphConfiguration.class);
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

  /** DL4J reads this pair of old keys with a mapper of its own, which would load any class. */
  private static void refuseLegacyDistributions(JsonNode node) throws IOException {
    if (node.has("weightInit") && node.has("dist")) {
      throw new IOException("a layer has the key dist, which biomil never writes");
    }
    for (JsonNode child : node) {
      refuseLegacyDistributions(child);
    }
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
    return Heap.array(values, shape);
  }
}
