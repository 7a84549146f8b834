package org.biomil.training.internal.descent;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.biomil.data.BadInputException;
import org.biomil.networks.internal.Graphs;
import org.biomil.networks.internal.Schedule;
import org.biomil.training.internal.Run;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.deeplearning4j.optimize.api.TrainingListener;

/** Takes one ensemble member through its epochs: validates, reports, keeps weights and stops. */
public final class Descent {
  /** No weight of a network that is learning comes near this. */
  private static final double RUNAWAY_WEIGHT = 1e4;

  private final Run run;
  private final Schedule schedule;
  private final int member;
  private final ComputationGraph graph;
  private final Learner learner;
  private final Checkpoint checkpoint;
  private final EarlyStopping selection;
  private final List<Map<String, Double>> curve = new ArrayList<>();
  private float[] kept;
  private boolean stopped;

  /** Readies {@code learner} to train {@code graph}, from wherever {@code checkpoint} left it. */
  public Descent(
      Run run,
      Schedule schedule,
      int member,
      ComputationGraph graph,
      Learner learner,
      Checkpoint checkpoint) {
    this.run = run;
    this.schedule = schedule;
    this.member = member;
    this.graph = graph;
    this.learner = learner;
    this.checkpoint = checkpoint;
    selection = new EarlyStopping(schedule);
    float[] initial = Graphs.parameters(graph);
    DescentState start =
        checkpoint
            .state(member, initial.length)
            .orElse(new DescentState(List.of(), initial, new float[2 * initial.length], initial));
    kept = start.kept();
    start.curve().forEach(this::report);
    Graphs.setParameters(graph, start.parameters());
    learner.start(start.moments());
  }

  /** Trains every epoch that is left, and finishes. */
  public void train() {
    while (!isOver()) {
      epoch();
    }
    finish();
  }

  /** Whether the schedule or a listener has ended the training. */
  boolean isOver() {
    return stopped || selection.isOver(curve);
  }

  /** Trains the next epoch. */
  void epoch() {
    List<TrainingListener> listeners = run.listeners().forGraph();
    graph.getConfiguration().setEpochCount(curve.size());
    listeners.forEach(listener -> listener.onEpochStart(graph));
    Map<String, Double> figures = new LinkedHashMap<>(learner.epoch(curve.size()));
    float[] latest = Graphs.parameters(graph);
    requireBounded(latest, curve.size());
    listeners.forEach(listener -> listener.onEpochEnd(graph));
    if (run.splits().get(member).heldOut().length > 0) {
      figures.put(EarlyStopping.VALIDATION_LOSS, learner.validationLoss());
    }
    report(figures);
    kept = selection.keep(curve, kept, latest);
    checkpoint.save(member, new DescentState(List.copyOf(curve), latest, learner.moments(), kept));
  }

  /** Leaves the graph with the weights that were kept, and without listeners. */
  void finish() {
    Graphs.setParameters(graph, kept);
    graph.getConfiguration().setIterationCount(curve.size() * learner.steps());
    graph.getConfiguration().setEpochCount(curve.size());
    graph.setListeners(List.of());
  }

  private void report(Map<String, Double> figures) {
    curve.add(figures);
    String stage = run.splits().size() == 1 ? "training" : "member " + (member + 1);
    stopped |=
        run.listeners()
            .stepAndAsk(
                stage, curve.size(), schedule.epochs(), Collections.unmodifiableMap(figures));
  }

  private void requireBounded(float[] parameters, int epoch) {
    for (float parameter : parameters) {
      if (!Float.isFinite(parameter)) {
        throw diverged(schedule, epoch, "a weight is " + parameter);
      }
    }
    if (schedule.learningRate() > 1 && graph.params().amaxNumber().doubleValue() > RUNAWAY_WEIGHT) {
      throw diverged(schedule, epoch, "the weights grow without bound");
    }
  }

  static BadInputException diverged(Schedule schedule, int epoch, String symptom) {
    return new BadInputException(
        "training diverged in epoch "
            + (epoch + 1)
            + ": "
            + symptom
            + "; try a learning-rate below "
            + schedule.learningRate()
            + ", and look for extreme values in the data");
  }
}
