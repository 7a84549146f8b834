package org.biomil.networks.mil;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import onnx.Onnx.TensorProto.DataType;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.biomil.aggregation.internal.layer.FormulaRunner;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.networks.internal.Network;
import org.biomil.networks.internal.Scores;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.Trainable;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.head.Head;
import org.biomil.networks.internal.head.HeadOutputs;
import org.biomil.networks.internal.head.MeanScores;
import org.biomil.networks.internal.onnx.ClassOutputs;
import org.biomil.networks.internal.onnx.Exportable;
import org.biomil.networks.internal.onnx.LayerExport;
import org.biomil.networks.internal.onnx.OnnxGraph;
import org.biomil.networks.internal.onnx.Wire;
import org.biomil.networks.internal.statistics.FeatureTransform;
import org.biomil.networks.internal.transfer.Embedder;
import org.biomil.networks.internal.transfer.EnsembleEncoder;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * The fitted feature transform and the members that follow it, whose results are averaged. The
 * graphs are the members' networks and then, if they have any, their kernels.
 */
final class MilNetwork implements Trainable, Embedder, Exportable {
  static final String LAYER = "bag";
  static final String KERNEL = "kernel";

  /** The most padded values in a batch at prediction, unless one bag alone has more. */
  private static final long BATCH_VALUES = 1 << 20;

  /** The most bags in such a batch. */
  private static final int BATCH_BAGS = 256;

  private final State state;
  private final Head head;
  private final FeatureTransform transform;
  private final List<ComputationGraph> graphs;
  private final List<ComputationGraph> kernels;
  private final int members;
  private final KernelBlend blend;

  /** What is saved beside the graphs. */
  record State(MilSettings settings, double[] transform) {}

  MilNetwork(State state, Target.Classes target, List<ComputationGraph> graphs) {
    this.state = state;
    this.head = new Head(target, state.settings().head());
    this.transform = FeatureTransform.unpack(new Unpacker(state.transform()));
    this.graphs = List.copyOf(graphs);
    members = (int) graphs.stream().takeWhile(graph -> graph.getVertex(LAYER) != null).count();
    kernels = this.graphs.subList(members, graphs.size());
    if (members == 0 || (!kernels.isEmpty() && kernels.size() != members)) {
      throw new BadInputException(
          "expected a kernel for each network or none, found "
              + kernels.size()
              + " for "
              + members);
    }
    blend = new KernelBlend(state.settings().kernelShare(), target.multiLabel());
  }

  Head head() {
    return head;
  }

  int members() {
    return members;
  }

  /** The number of features that the graphs read. */
  int features() {
    return transform.outputs();
  }

  /** Fits {@code kernel}, a graph of one {@link KernelLayer}, to {@code bags}. */
  void fitKernel(ComputationGraph kernel, List<Bag> bags) {
    FloatBuffer maxima = FloatBuffer.allocate(bags.size() * KernelLayer.UNITS);
    FormulaRunner layer = (FormulaRunner) kernel.getLayer(KERNEL);
    for (List<Bag> batch : divide(bags)) {
      try (FeatureBatches.Inputs inputs = batches(batch).all()) {
        inputs.through(kernel);
        maxima.put(Heap.copy(layer.report(KernelLayer.MAXIMA).orElseThrow()));
      }
    }
    KernelRidge.fit(
        layer,
        maxima.array(),
        bags.stream().map(head.target()::indicators).toArray(double[][]::new));
  }

  @Override
  public List<Scores> score(List<Bag> bags) {
    List<Scores> scores = new ArrayList<>();
    for (List<Bag> batch : divide(bags)) {
      int[] sizes = batch.stream().mapToInt(bag -> bag.features().rows().length).toArray();
      try (FeatureBatches.Inputs inputs = batches(batch).all()) {
        scores.addAll(
            MeanScores.of(
                IntStream.range(0, members).mapToObj(m -> score(m, inputs, sizes)).toList()));
      }
    }
    return scores;
  }

  private List<Scores> score(int member, FeatureBatches.Inputs inputs, int[] sizes) {
    ComputationGraph graph = graphs.get(member);
    List<Scores> own =
        head.read(HeadOutputs.of(graph.getLayer(LAYER), inputs.through(graph)), sizes);
    if (kernels.isEmpty()) {
      return own;
    }
    double[] odds = inputs.through(kernels.get(member)).dup('c').data().asDouble();
    int width = odds.length / sizes.length;
    return IntStream.range(0, sizes.length)
        .mapToObj(
            b ->
                Scores.of(
                    blend.of(
                        own.get(b).bag(), Arrays.copyOfRange(odds, b * width, (b + 1) * width)),
                    own.get(b).instances()))
        .toList();
  }

  @Override
  public int embeddingWidth() {
    return EnsembleEncoder.width(graphs.subList(0, members));
  }

  @Override
  public void embed(List<Bag> bags, Consumer<float[]> embeddings) {
    try (EnsembleEncoder encoder = new EnsembleEncoder(graphs.subList(0, members))) {
      for (List<Bag> batch : divide(bags)) {
        try (FeatureBatches.Inputs inputs = batches(batch).all()) {
          float[][][] encoded =
              encoder.encode(new INDArray[] {inputs.features()}, new INDArray[] {inputs.mask()});
          for (int b = 0; b < encoded.length; b++) {
            Arrays.stream(encoded[b], 0, batch.get(b).features().rows().length).forEach(embeddings);
          }
        }
      }
    }
  }

  /** The bags in order, in batches of bounded size. */
  private List<List<Bag>> divide(List<Bag> bags) {
    List<List<Bag>> batches = new ArrayList<>();
    List<Bag> batch = new ArrayList<>();
    long longest = 0;
    for (Bag bag : bags) {
      int size = bag.features().rows().length;
      longest = Math.max(longest, size);
      if (batch.isEmpty()
          || batch.size() == BATCH_BAGS
          || (batch.size() + 1) * longest * transform.outputs() > BATCH_VALUES) {
        batch = new ArrayList<>();
        batches.add(batch);
        longest = size;
      }
      batch.add(bag);
    }
    return batches;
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
    return ClassOutputs.mean(IntStream.range(0, members).mapToObj(m -> export(m, x)).toList());
  }

  private Outputs export(int member, Wire x) {
    Outputs own = ClassOutputs.of(LayerExport.of(graphs.get(member), x), head.target());
    if (kernels.isEmpty()) {
      return own;
    }
    Wire odds = LayerExport.of(kernels.get(member), x).output().doubles().reshape(0, -1);
    return new Outputs(blend.of(own.bag(), odds), own.instances(), own.weights(), own.spans());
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
  public State state() {
    return state;
  }

  @Override
  public Network member(int index) {
    return new MilNetwork(
        state,
        head.target(),
        kernels.isEmpty()
            ? List.of(graphs.get(index))
            : List.of(graphs.get(index), kernels.get(index)));
  }
}
