package org.biomil.networks.bioenet;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Segment;
import org.biomil.data.internal.crops.Tiling;
import org.biomil.data.internal.preprocessing.PreparedSignal;
import org.biomil.data.internal.quality.SignalProfile;
import org.biomil.losses.WeightedLoss;
import org.biomil.networks.conv.ConvTrunk;
import org.biomil.networks.internal.GradeNetwork;
import org.biomil.networks.internal.Scores;
import org.biomil.networks.internal.Trainable;
import org.biomil.networks.internal.encoder.StackLayer;
import org.biomil.networks.internal.onnx.Exportable;
import org.biomil.networks.internal.onnx.OnnxGraph;
import org.biomil.networks.internal.onnx.SignalInput;
import org.biomil.networks.internal.transfer.Embedder;
import org.biomil.networks.internal.transfer.EnsembleEncoder;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.deeplearning4j.nn.conf.layers.LossLayer;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.nd4j.linalg.api.ndarray.INDArray;

/** The network: each window of a bag gets an estimate, and their mean is the bag's. */
final class BioeNet implements Trainable, Embedder, Exportable.OfSignals, GradeNetwork {
  private final ComputationGraph graph;
  private final GradeScale scale;
  private final Windowing windowing;
  private final GradeCalibration calibration;
  private final List<Integer> gradeCounts;

  /** The fewest samples that give the trunk an output. */
  private final int least;

  /** What the model file keeps beside the graph. */
  record State(Windowing windowing, GradeCalibration calibration, List<Integer> gradeCounts) {}

  BioeNet(ComputationGraph graph, GradeScale scale, State state) {
    this.graph = graph;
    this.scale = scale;
    windowing = state.windowing();
    calibration = state.calibration();
    gradeCounts = state.gradeCounts();
    Layer trunk = graph.getLayer(BioeNetArchitecture.TRUNK).conf().getLayer();
    least = trunk instanceof ConvTrunk builtIn ? builtIn.totalStride() : 1;
    int channels =
        trunk instanceof ConvTrunk builtIn
            ? builtIn.channels()
            : ((StackLayer) trunk).layout().channels();
    if (channels != windowing.inputs() || least > Math.max(2, windowing.samples())) {
      throw new BadInputException("the network does not fit its windows");
    }
  }

  /** The same graph with another calibration. */
  BioeNet with(GradeCalibration fitted) {
    return new BioeNet(graph, scale, new State(windowing, fitted, gradeCounts));
  }

  /** The graph's outputs for labelled bags. */
  List<GradeCalibration.Scored> scored(List<Bag> bags) {
    double[][] outputs = outputs(open(bags));
    return IntStream.range(0, outputs.length)
        .mapToObj(b -> new GradeCalibration.Scored(outputs[b], scale.position(bags.get(b))))
        .toList();
  }

  @Override
  public List<Scores> score(List<Bag> bags) {
    List<PreparedSignal> signals = open(bags);
    double[][] outputs = outputs(signals);
    return IntStream.range(0, outputs.length)
        .mapToObj(b -> score(bags.get(b).segment(), signals.get(b), outputs[b]))
        .toList();
  }

  private Scores score(Segment segment, PreparedSignal signal, double[] outputs) {
    double[] positions = calibration.positions(outputs, scale);
    Intervals intervals = calibration.intervals();
    double rate = windowing.preprocessing().rate();
    double seconds = windowing.width(signal.length()) / rate;
    Tiling windows = windowing.windows(signal.length());
    double[] starts =
        IntStream.range(0, windows.count())
            .mapToDouble(w -> segment.start() + windows.start(w) / rate)
            .toArray();
    return Scores.of(
        calibration.row(GradeCalibration.mean(positions), intervals.bagMiss(), scale),
        new Scores.Instances(
            Arrays.stream(positions)
                .mapToObj(p -> calibration.row(p, intervals.windowMiss(), scale))
                .toArray(double[][]::new),
            starts,
            Arrays.stream(starts).map(start -> Math.min(segment.end(), start + seconds)).toArray(),
            new double[0],
            Map.of()));
  }

  @Override
  public SignalProfile profile(List<String> units) {
    return new SignalProfile(
        windowing.samples() / windowing.preprocessing().rate(),
        IntStream.range(0, windowing.scales().size()).mapToObj(windowing::norm).toList());
  }

  @Override
  public List<Integer> gradeCounts() {
    return gradeCounts;
  }

  @Override
  public double[][] features(List<Bag> bags) {
    double[][] features = new double[bags.size()][];
    try (EnsembleEncoder encoder = new EnsembleEncoder(graphs())) {
      for (int b = 0; b < features.length; b++) {
        PreparedSignal signal = windowing.preprocessing().open(bags.get(b).segment());
        int width = windowing.width(signal.length());
        float[][] middle = windowing.scaled(signal.read((signal.length() - width) / 2, width));
        try (WindowBatch batch = WindowBatch.of(List.<float[][]>of(middle), least)) {
          float[] own = embeddings(encoder, batch).get(0);
          features[b] = IntStream.range(0, own.length).mapToDouble(d -> own[d]).toArray();
        }
      }
    }
    return features;
  }

  @Override
  public int embeddingWidth() {
    return EnsembleEncoder.width(graphs());
  }

  @Override
  public void embed(List<Bag> bags, Consumer<float[]> embeddings) {
    try (EnsembleEncoder encoder = new EnsembleEncoder(graphs())) {
      new WindowReader(windowing, least)
          .inBatches(open(bags), batch -> embeddings(encoder, batch).forEach(embeddings));
    }
  }

  /** The encoder's maps, each averaged over a window. */
  private static List<float[]> embeddings(EnsembleEncoder encoder, WindowBatch batch) {
    return Arrays.stream(encoder.encode(new INDArray[] {batch.signals()}, null))
        .map(EnsembleEncoder::mean)
        .toList();
  }

  @Override
  public Outputs export(OnnxGraph onnx) {
    return new BioeNetExport(graph, scale, windowing, calibration, least).export(onnx);
  }

  @Override
  public Timeline export(SignalInput input) {
    return new BioeNetExport(graph, scale, windowing, calibration, least).export(input);
  }

  @Override
  public Batches batches(List<Bag> bags) {
    return new GradedBatches(bags, windowing, scale, least);
  }

  @Override
  public Map<String, Double> lossTerms(int member) {
    LossLayer output = (LossLayer) graph.getOutputLayer(0).conf().getLayer();
    return output.getLossFn() instanceof WeightedLoss sum ? sum.latestTerms() : Map.of();
  }

  @Override
  public List<ComputationGraph> graphs() {
    return List.of(graph);
  }

  @Override
  public State state() {
    return new State(windowing, calibration, gradeCounts);
  }

  private List<PreparedSignal> open(List<Bag> bags) {
    return bags.stream().map(bag -> windowing.preprocessing().open(bag.segment())).toList();
  }

  /** The graph's output for each window of each signal. */
  private double[][] outputs(List<PreparedSignal> signals) {
    double[][] outputs = new double[signals.size()][];
    Arrays.setAll(outputs, b -> new double[windowing.windows(signals.get(b).length()).count()]);
    DoubleBuffer all =
        DoubleBuffer.allocate(Arrays.stream(outputs).mapToInt(own -> own.length).sum());
    new WindowReader(windowing, least)
        .inBatches(
            signals, batch -> all.put(graph.outputSingle(batch.signals()).data().asDouble()));
    all.flip();
    Arrays.stream(outputs).forEach(all::get);
    return outputs;
  }
}
