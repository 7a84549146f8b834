package org.biomil.networks.rocket;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.biomil.data.Bag;
import org.biomil.data.Event;
import org.biomil.data.internal.crops.Tiling;
import org.biomil.data.internal.preprocessing.PreparedSignal;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.internal.Concentration;
import org.biomil.networks.internal.Network;
import org.biomil.networks.internal.Scores;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.statistics.LogSpace;
import org.deeplearning4j.nn.graph.ComputationGraph;

/**
 * Scores bags with a {@link RocketModel}. The instances are its frames.
 *
 * @param members the fits to each split, whose mean is {@code model}; a saved model has none
 */
record RocketNetwork(
    ComputationGraph graph,
    Target.Classes classes,
    RocketWindows state,
    RocketModel model,
    List<RocketModel> members)
    implements Network {

  /** An event outscores so many frames on each side. */
  private static final int NEIGHBOURS = 2;

  @Override
  public List<ComputationGraph> graphs() {
    return List.of(graph);
  }

  @Override
  public Network member(int index) {
    return members.isEmpty()
        ? this
        : new RocketNetwork(graph, classes, state, members.get(index), List.of());
  }

  @Override
  public Map<String, Concentration> concentrations() {
    Map<String, Concentration> states = new LinkedHashMap<>();
    List<String> findings = classes.findings();
    IntStream.range(0, findings.size())
        .filter(model::isState)
        .forEach(c -> states.put(findings.get(c), new Concentration(true, 1)));
    return states;
  }

  @Override
  public List<Scores> score(List<Bag> bags) {
    Scores[] scores = new Scores[bags.size()];
    Parallel.forEach(scores.length, b -> scores[b] = score(bags.get(b)));
    return List.of(scores);
  }

  private Scores score(Bag bag) {
    PreparedSignal signal = state.open(bag);
    Tiling stretches = state.of(signal);
    RocketModel.Reading[] readings = new RocketModel.Reading[stretches.count()];
    Parallel.forEach(readings.length, s -> readings[s] = model.read(state.read(signal, s)));
    double[][] logOdds =
        Arrays.stream(readings).flatMap(r -> Arrays.stream(r.frames())).toArray(double[][]::new);
    double[] edges = new double[logOdds.length + 1];
    double[] times = new double[logOdds.length];
    int frame = 0;
    for (int s = 0; s < readings.length; s++) {
      long start = stretches.start(s);
      double hop = (double) stretches.width(s) / readings[s].frames().length;
      for (int t = 0; t < readings[s].frames().length; t++) {
        times[frame] = bag.segment().start() + (start + readings[s].steepest()[t]) / state.rate();
        edges[frame++] = bag.segment().start() + (start + t * hop) / state.rate();
      }
    }
    edges[frame] =
        Math.min(bag.segment().end(), bag.segment().start() + signal.length() / state.rate());
    Scores.Instances instances =
        new Scores.Instances(
            Arrays.stream(logOdds).map(this::probabilities).toArray(double[][]::new),
            Arrays.copyOf(edges, frame),
            Arrays.copyOfRange(edges, 1, frame + 1),
            new double[0],
            Map.of());
    return new Scores(
        probabilities(pool(readings)), instances, events(logOdds, times), List.of(), Map.of());
  }

  /** Over its stretches a bag has a state's mean log odds, and the greatest of an event. */
  private double[] pool(RocketModel.Reading[] readings) {
    return IntStream.range(0, readings[0].whole().length)
        .mapToDouble(
            c -> {
              DoubleSummaryStatistics all =
                  Arrays.stream(readings).mapToDouble(r -> r.whole()[c]).summaryStatistics();
              return model.isState(c) ? all.getAverage() : all.getMax();
            })
        .toArray();
  }

  private double[] probabilities(double[] logOdds) {
    if (classes.multiLabel()) {
      return model.ofSummary().form().probabilities(logOdds);
    }
    double[] all = new double[logOdds.length + 1];
    System.arraycopy(logOdds, 0, all, 1, logOdds.length);
    return LogSpace.softmax(all);
  }

  private List<Event> events(double[][] logOdds, double[] times) {
    List<String> findings = classes.findings();
    int first = classes.names().size() - findings.size();
    List<Event> events = new ArrayList<>();
    for (int c = 0; c < findings.size(); c++) {
      for (int t = 0; !model.isState(c) && t < logOdds.length; t++) {
        if (isPeak(logOdds, t, c)) {
          events.add(new Event(times[t], findings.get(c), probabilities(logOdds[t])[first + c]));
        }
      }
    }
    events.sort(Comparator.comparingDouble(Event::time));
    return events;
  }

  /** Of equal frames the first is the peak. */
  private static boolean isPeak(double[][] logOdds, int t, int c) {
    return IntStream.range(
            Math.max(0, t - NEIGHBOURS), Math.min(logOdds.length, t + NEIGHBOURS + 1))
        .allMatch(u -> u < t ? logOdds[u][c] < logOdds[t][c] : logOdds[u][c] <= logOdds[t][c]);
  }
}
