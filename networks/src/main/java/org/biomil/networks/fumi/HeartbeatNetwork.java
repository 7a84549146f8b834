package org.biomil.networks.fumi;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.biomil.data.Bag;
import org.biomil.data.Event;
import org.biomil.data.Segment;
import org.biomil.data.Span;
import org.biomil.data.internal.beats.HeartRates;
import org.biomil.networks.internal.BeatNetwork;
import org.biomil.networks.internal.Scores;
import org.biomil.networks.internal.baseline.Baselines;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.baseline.Unpacker;
import org.deeplearning4j.nn.graph.ComputationGraph;

/** Finds beats. Its instances are the intervals between them, each with its heart rate. */
final class HeartbeatNetwork implements BeatNetwork {
  private final ComputationGraph graph;
  private final HybridDetector detector;
  private final BeatRule rule;

  HeartbeatNetwork(ComputationGraph graph, BeatRule rule) {
    this.graph = graph;
    this.rule = rule;
    detector = Baselines.scorer(graph, HeartbeatLayer.Ratios.class).detector();
    int width = rule.sensing().width();
    Unpacker.require(
        detector.dictionary().atoms()[0].length == width, "atoms of " + width + " samples");
  }

  static HeartbeatNetwork of(HybridDetector detector, BeatRule rule) {
    Packer packer = new Packer();
    detector.pack(packer);
    double[] parameters = packer.toArray();
    HeartbeatLayer layer = new HeartbeatLayer(rule.sensing().width(), 1, parameters.length);
    return new HeartbeatNetwork(Baselines.graph(Baselines.builder(layer), parameters), rule);
  }

  @Override
  public List<Scores> score(List<Bag> bags) {
    return bags.stream().map(bag -> score(bag.segment())).toList();
  }

  private Scores score(Segment segment) {
    Findings found =
        new BeatFollower(detector, rule).advance(segment, Math.max(1, Excerpt.count(segment)));
    double[] times = found.beats().stream().mapToDouble(Event::time).toArray();
    HeartRates rates = new HeartRates(times, found.unusable());
    int[] rated =
        IntStream.range(0, times.length).filter(i -> !Double.isNaN(rates.at(i))).toArray();
    Scores.Instances intervals =
        new Scores.Instances(
            Arrays.stream(rated).mapToObj(i -> new double[] {rates.at(i)}).toArray(double[][]::new),
            Arrays.stream(rated).mapToDouble(i -> times[i - 1]).toArray(),
            Arrays.stream(rated).mapToDouble(i -> times[i]).toArray(),
            new double[0],
            Map.of());
    double lost = found.unusable().stream().mapToDouble(Span::duration).sum();
    double seconds = Math.min(segment.end(), segment.recording().duration()) - segment.start();
    return new Scores(
        new double[] {rates.mean(segment.start(), segment.end())},
        intervals,
        found.beats(),
        found.unusable(),
        Map.of("beats", (double) times.length, "coverage", Math.max(0, 1 - lost / seconds)));
  }

  @Override
  public Follower follow() {
    return new BeatFollower(detector, rule);
  }

  @Override
  public double[][] shapes() {
    return Arrays.stream(detector.dictionary().target())
        .map(double[]::clone)
        .toArray(double[][]::new);
  }

  @Override
  public double shapeRate() {
    return Sensing.RATE;
  }

  @Override
  public List<ComputationGraph> graphs() {
    return List.of(graph);
  }

  @Override
  public Record state() {
    return rule;
  }
}
