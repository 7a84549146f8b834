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
import org.biomil.networks.internal.baseline.BaselineLayer;
import org.biomil.networks.internal.baseline.Baselines;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.heartbeat.BeatFollower;
import org.biomil.networks.internal.heartbeat.BeatRule;
import org.biomil.networks.internal.heartbeat.Excerpt;
import org.biomil.networks.internal.heartbeat.FittedView;
import org.deeplearning4j.nn.graph.ComputationGraph;

/** Finds beats. Its instances are the intervals between them, each with its heart rate. */
final class HeartbeatNetwork implements BeatNetwork {
  private final List<ComputationGraph> graphs;
  private final List<HybridDetector> detectors;
  private final BeatRule rule;

  /**
   * Takes one graph for each view. Their layers' detectors are called directly, without tensors.
   */
  HeartbeatNetwork(List<ComputationGraph> graphs, BeatRule rule) {
    this.graphs = List.copyOf(graphs);
    this.rule = rule;
    Unpacker.require(graphs.size() == rule.views().size(), "one graph for each view");
    detectors =
        graphs.stream()
            .map(g -> Baselines.scorer(g, HeartbeatLayer.Ratios.class).detector())
            .toList();
    for (int v = 0; v < detectors.size(); v++) {
      FittedView fitted = rule.views().get(v);
      double[][] atoms = detectors.get(v).targets();
      int width = rule.analysis().width(fitted.view());
      Unpacker.require(atoms[0].length == width, "atoms of " + width + " samples");
      Unpacker.require(
          rule.analysis().original()
              || (fitted.codes().size() == fitted.delays().size()
                  && fitted.codes().stream().allMatch(code -> code.size() == atoms.length)),
          "a code of the target atoms for each channel");
    }
  }

  static HeartbeatNetwork of(List<HybridDetector> detectors, BeatRule rule) {
    return new HeartbeatNetwork(detectors.stream().map(HeartbeatNetwork::graph).toList(), rule);
  }

  private static ComputationGraph graph(HybridDetector detector) {
    Packer packer = new Packer();
    detector.pack(packer);
    double[] parameters = packer.toArray();
    BaselineLayer layer =
        new HeartbeatLayer().sized(detector.targets()[0].length, 1, parameters.length);
    return Baselines.graph(Baselines.builder(layer), parameters);
  }

  @Override
  public List<Scores> score(List<Bag> bags) {
    return bags.stream().map(bag -> score(bag.segment())).toList();
  }

  private Scores score(Segment segment) {
    Findings found =
        new BeatFollower(detectors, rule).advance(segment, Math.max(1, Excerpt.count(segment)));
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
    return new BeatFollower(detectors, rule);
  }

  @Override
  public double[][] shapes() {
    return Arrays.stream(detectors.get(0).targets()).map(double[]::clone).toArray(double[][]::new);
  }

  @Override
  public double shapeRate() {
    return rule.analysis().rate();
  }

  @Override
  public List<ComputationGraph> graphs() {
    return graphs;
  }

  @Override
  public Record state() {
    return rule;
  }
}
