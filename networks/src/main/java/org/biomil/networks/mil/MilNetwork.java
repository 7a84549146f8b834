package org.biomil.networks.mil;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import onnx.Onnx.TensorProto.DataType;
import org.biomil.data.Bag;
import org.biomil.networks.head.Head;
import org.biomil.networks.head.MeanScores;
import org.biomil.networks.internal.Network;
import org.biomil.networks.internal.Scores;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.Trainable;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.statistics.FeatureTransform;
import org.biomil.networks.onnx.ClassOutputs;
import org.biomil.networks.onnx.Exportable;
import org.biomil.networks.onnx.Layers;
import org.biomil.networks.onnx.OnnxGraph;
import org.biomil.networks.onnx.Wire;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.nd4j.linalg.api.ndarray.INDArray;

/** The fitted feature transform and the graphs that follow it, whose results are averaged. */
final class MilNetwork implements Trainable, Exportable {
  static final String LAYER = "bag";

  /** The most padded values in a batch at prediction, unless one bag alone has more. */
  private static final long BATCH_VALUES = 1 << 20;

  private final State state;
  private final Head head;
  private final FeatureTransform transform;
  private final List<ComputationGraph> graphs;

  /** What is saved beside the graphs. */
  record State(MilSettings settings, double[] transform) {}

  MilNetwork(State state, Target.Classes target, List<ComputationGraph> graphs) {
    this.state = state;
    this.head = new Head(target, state.settings().head());
    this.transform = FeatureTransform.unpack(new Unpacker(state.transform()));
    this.graphs = List.copyOf(graphs);
  }

  @Override
  public List<Scores> score(List<Bag> bags) {
    List<Scores> scores = new ArrayList<>();
    int start = 0;
    int longest = 0;
    for (int end = 0; end < bags.size(); end++) {
      int size = bags.get(end).features().rows().length;
      if (end > start
          && (end - start + 1L) * Math.max(longest, size) * transform.outputs() > BATCH_VALUES) {
        scores.addAll(scoreBatch(bags.subList(start, end)));
        start = end;
        longest = 0;
      }
      longest = Math.max(longest, size);
    }
    if (!bags.isEmpty()) {
      scores.addAll(scoreBatch(bags.subList(start, bags.size())));
    }
    return scores;
  }

  private List<Scores> scoreBatch(List<Bag> bags) {
    int[] all = IntStream.range(0, bags.size()).toArray();
    int[] sizes = bags.stream().mapToInt(bag -> bag.features().rows().length).toArray();
    FeatureBatches batches = batches(bags);
    try (INDArray features = batches.features(all, null);
        INDArray mask = batches.mask(all)) {
      List<List<Scores>> members = new ArrayList<>();
      for (ComputationGraph graph : graphs) {
        INDArray output = graph.output(false, new INDArray[] {features}, new INDArray[] {mask})[0];
        members.add(head.read(graph.getLayer(LAYER), output, sizes));
      }
      return MeanScores.of(members);
    }
  }

  @Override
  public Outputs export(OnnxGraph onnx) {
    Wire features =
        onnx.input(
            "features",
            DataType.FLOAT,
            "raw values; NaN if missing",
            "batch",
            "instances",
            transform.inputs());
    double clip = state.settings().clip();
    Wire x =
        transform
            .export(features.doubles())
            .atLeast(-clip)
            .atMost(clip)
            .floats()
            .transpose(0, 2, 1);
    return ClassOutputs.mean(
        graphs.stream().map(graph -> ClassOutputs.of(Layers.of(graph, x), head.target())).toList());
  }

  @Override
  public FeatureBatches batches(List<Bag> bags) {
    return new FeatureBatches(bags, transform, head, state.settings());
  }

  @Override
  public List<ComputationGraph> graphs() {
    return graphs;
  }

  @Override
  public Record state() {
    return state;
  }

  @Override
  public Network member(int index) {
    return new MilNetwork(state, head.target(), List.of(graphs.get(index)));
  }
}
