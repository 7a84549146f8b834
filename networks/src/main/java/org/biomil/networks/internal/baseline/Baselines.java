package org.biomil.networks.internal.baseline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.deeplearning4j.nn.conf.ComputationGraphConfiguration.GraphBuilder;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.WorkspaceMode;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.concurrency.AffinityManager;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** Builds and runs graphs of doubles around a {@link BaselineLayer}. */
public final class Baselines {
  /** The name of the graph's input. */
  public static final String INPUT = "bags";

  /** The name of the baseline layer in the graph. */
  public static final String LAYER = "baseline";

  private static final int BATCH_VALUES = 1 << 21;

  private Baselines() {}

  /** A graph of {@code layer} alone, as its output. Further vertices may be added. */
  public static GraphBuilder builder(BaselineLayer layer) {
    return new NeuralNetConfiguration.Builder()
        .seed(0)
        .dataType(DataType.DOUBLE)
        .trainingWorkspaceMode(WorkspaceMode.NONE)
        .inferenceWorkspaceMode(WorkspaceMode.NONE)
        .graphBuilder()
        .addInputs(INPUT)
        .addLayer(LAYER, layer, INPUT)
        .setOutputs(LAYER);
  }

  /** Initialises a graph whose only parameters are those of its baseline layer. */
  public static ComputationGraph graph(GraphBuilder builder, double[] parameters) {
    ComputationGraph graph = new ComputationGraph(builder.build());
    graph.init(Nd4j.create(parameters, new long[] {1, parameters.length}, DataType.DOUBLE), false);
    return graph;
  }

  /**
   * The model that the graph's baseline layer runs. Calling this on loading finds a damaged one.
   *
   * @param type what the layer's {@code decode} returns
   */
  public static <T extends BaselineLayer.Scorer> T scorer(ComputationGraph graph, Class<T> type) {
    if (graph.getVertex(LAYER) != null
        && graph.getVertex(LAYER).getLayer() instanceof BaselineRuntime layer
        && type.isInstance(layer.scorer())) {
      return type.cast(layer.scorer());
    }
    throw new BadInputException(
        "damaged model: expected a layer that holds a " + type.getSimpleName());
  }

  /**
   * Runs bags {@code [instance][feature]} through the graph, padded and masked, in batches of
   * bounded size.
   *
   * @return for each bag and each output of the graph, {@code [instance][value]}; an output of
   *     shape {@code [batch, values]} gives a single row
   */
  public static List<double[][][]> run(ComputationGraph graph, List<double[][]> bags) {
    List<double[][][]> results = new ArrayList<>();
    int start = 0;
    while (start < bags.size()) {
      long width = Math.max(16, bags.get(start)[0].length);
      int length = bags.get(start).length;
      int end = start + 1;
      while (end < bags.size()
          && width * Math.max(length, bags.get(end).length) * (end + 1 - start) <= BATCH_VALUES) {
        length = Math.max(length, bags.get(end++).length);
      }
      results.addAll(batch(graph, bags.subList(start, end), length));
      start = end;
    }
    return results;
  }

  private static List<double[][][]> batch(
      ComputationGraph graph, List<double[][]> bags, int length) {
    int size = bags.size();
    int width = bags.get(0)[0].length;
    double[] x = new double[Math.multiplyExact(size * length, width)];
    double[] mask = new double[size * length];
    for (int b = 0; b < size; b++) {
      scatter(bags.get(b), x, b, length, first(bags.get(b).length));
      Arrays.fill(mask, b * length, b * length + bags.get(b).length, 1);
    }
    double[][][][] results = new double[size][graph.getNumOutputArrays()][][];
    try (INDArray input = Nd4j.create(x, new long[] {size, width, length}, DataType.DOUBLE)) {
      INDArray[] masks = {Nd4j.create(mask, new long[] {size, length}, DataType.DOUBLE)};
      INDArray[] outputs = graph.output(false, new INDArray[] {input}, masks);
      for (int o = 0; o < outputs.length; o++) {
        double[] y = values(outputs[o]);
        int values = (int) outputs[o].size(1);
        boolean local = outputs[o].rank() == 3;
        for (int b = 0; b < size; b++) {
          int[] rows = first(local ? bags.get(b).length : 1);
          results[b][o] = gather(y, b, values, local ? length : 1, rows);
        }
      }
    }
    return List.of(results);
  }

  private static int[] first(int count) {
    return IntStream.range(0, count).toArray();
  }

  /** The elements of {@code array} in row-major order. */
  static double[] values(INDArray array) {
    boolean plain =
        array.ordering() == 'c'
            && array.elementWiseStride() == 1
            && array.length() == array.data().length();
    INDArray dense = plain ? array : array.dup('c');
    Nd4j.getAffinityManager().ensureLocation(dense, AffinityManager.Location.HOST);
    return dense.data().asDouble();
  }

  /** The instances {@code at} of bag {@code b} of a tensor {@code [batch, width, length]}. */
  static double[][] gather(double[] tensor, int b, int width, int length, int[] at) {
    double[][] rows = new double[at.length][width];
    for (int i = 0; i < at.length; i++) {
      for (int f = 0; f < width; f++) {
        rows[i][f] = tensor[(b * width + f) * length + at[i]];
      }
    }
    return rows;
  }

  /** The inverse of {@link #gather}. */
  static void scatter(double[][] rows, double[] tensor, int b, int length, int[] at) {
    int width = rows[0].length;
    for (int i = 0; i < at.length; i++) {
      for (int f = 0; f < width; f++) {
        tensor[(b * width + f) * length + at[i]] = rows[i][f];
      }
    }
  }
}
