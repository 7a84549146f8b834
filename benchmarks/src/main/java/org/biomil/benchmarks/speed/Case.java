package org.biomil.benchmarks.speed;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.deeplearning4j.nn.conf.ComputationGraphConfiguration;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.dataset.api.MultiDataSet;
import org.nd4j.linalg.factory.Nd4j;

/**
 * A folder from which every contender gets the same network, weights and batch: {@code graph.json}
 * (DL4J's), {@code shapes.json}, and a file of little-endian floats for each array. A contender
 * leaves its output for that batch there as {@code NAME.f32}.
 */
record Case(Path folder) {
  private static final ObjectMapper JSON = new ObjectMapper();

  static Case write(Path folder, ComputationGraph graph, MultiDataSet batch) throws IOException {
    Map<String, INDArray> arrays = new LinkedHashMap<>(graph.paramTable());
    arrays.put("parameters", graph.params());
    arrays.put("labels", batch.getLabels(0));
    for (int i = 0; i < batch.numFeatureArrays(); i++) {
      arrays.put("input" + i, batch.getFeatures(i));
      if (batch.getFeaturesMaskArray(i) != null) {
        arrays.put("mask" + i, batch.getFeaturesMaskArray(i));
      }
    }
    Case result = new Case(Files.createDirectories(folder));
    Map<String, long[]> shapes = new LinkedHashMap<>();
    for (Map.Entry<String, INDArray> array : arrays.entrySet()) {
      shapes.put(array.getKey(), array.getValue().shape());
      result.put(array.getKey(), Heap.copy(array.getValue()));
    }
    JSON.writeValue(folder.resolve("shapes.json").toFile(), shapes);
    Files.writeString(folder.resolve("graph.json"), graph.getConfiguration().toJson());
    return result;
  }

  ComputationGraph graph() throws IOException {
    String json = Files.readString(folder.resolve("graph.json"));
    ComputationGraph graph = new ComputationGraph(ComputationGraphConfiguration.fromJson(json));
    graph.init(Nd4j.createFromArray(get("parameters")), false);
    return graph;
  }

  MultiDataSet batch() throws IOException {
    Map<String, long[]> shapes =
        JSON.readValue(folder.resolve("shapes.json").toFile(), new TypeReference<>() {});
    int inputs = (int) shapes.keySet().stream().filter(name -> name.matches("input\\d+")).count();
    return new org.nd4j.linalg.dataset.MultiDataSet(
        IntStream.range(0, inputs)
            .mapToObj(i -> array("input" + i, shapes))
            .toArray(INDArray[]::new),
        new INDArray[] {array("labels", shapes)},
        shapes.containsKey("mask0")
            ? IntStream.range(0, inputs)
                .mapToObj(i -> array("mask" + i, shapes))
                .toArray(INDArray[]::new)
            : null,
        null);
  }

  void put(String name, float[] values) throws IOException {
    Files.write(folder.resolve(name + ".f32"), bytes(values));
  }

  static byte[] bytes(float[] values) {
    ByteBuffer bytes =
        ByteBuffer.allocate(values.length * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asFloatBuffer().put(values);
    return bytes.array();
  }

  /**
   * The largest difference between two contenders' outputs, as a share of the first one's range.
   */
  double difference(String first, String second) {
    float[] a = get(first);
    float[] b = get(second);
    var range = IntStream.range(0, a.length).mapToDouble(i -> a[i]).summaryStatistics();
    return a.length != b.length
        ? Double.NaN
        : IntStream.range(0, a.length).mapToDouble(i -> Math.abs(a[i] - b[i])).max().orElseThrow()
            / (range.getMax() - range.getMin());
  }

  private @Nullable INDArray array(String name, Map<String, long[]> shapes) {
    return shapes.containsKey(name) ? Nd4j.create(get(name), shapes.get(name), 'c') : null;
  }

  float[] get(String name) {
    try {
      byte[] bytes = Files.readAllBytes(folder.resolve(name + ".f32"));
      float[] values = new float[bytes.length / Float.BYTES];
      ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().get(values);
      return values;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
