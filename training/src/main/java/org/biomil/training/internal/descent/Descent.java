package org.biomil.training.internal.descent;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.biomil.data.BadInputException;
import org.biomil.networks.internal.Graphs;
import org.biomil.networks.internal.Schedule;
import org.biomil.training.internal.Run;
import org.deeplearning4j.nn.graph.ComputationGraph;

/** Takes one ensemble member through its epochs: validates, reports, keeps weights and stops. */
public record Descent(Run run, Schedule schedule, int member, ComputationGraph graph) {
  /** No weight of a network that is learning comes near this. */
  private static final double RUNAWAY_WEIGHT = 1e4;

  /** Trains the graph with {@code learner}, from wherever {@code checkpoint} left it. */
  public void train(Learner learner, Checkpoint checkpoint) {
    float[] initial = Graphs.parameters(graph);
    DescentState start =
        checkpoint
            .state(member, initial.length)
            .orElse(new DescentState(List.of(), initial, new float[2 * initial.length], initial));
    List<Map<String, Double>> curve = new ArrayList<>();
    start.curve().forEach(figures -> report(curve, figures));
    Graphs.setParameters(graph, start.parameters());
    learner.start(start.moments());
    EarlyStopping selection = new EarlyStopping(schedule);
    float[] kept = start.kept();
    while (!selection.isOver(curve)) {
      Map<String, Double> figures = new LinkedHashMap<>(learner.epoch(curve.size()));
      float[] latest = Graphs.parameters(graph);
      requireBounded(latest, curve.size());
      if (run.splits().get(member).heldOut().length > 0) {
        figures.put(EarlyStopping.VALIDATION_LOSS, learner.validationLoss());
      }
      report(curve, figures);
      kept = selection.keep(curve, kept, latest);
      checkpoint.save(
          member, new DescentState(List.copyOf(curve), latest, learner.moments(), kept));
    }
    Graphs.setParameters(graph, kept);
    graph.getConfiguration().setIterationCount(curve.size() * learner.steps());
  }

  private void report(List<Map<String, Double>> curve, Map<String, Double> figures) {
    curve.add(figures);
    String stage = run.splits().size() == 1 ? "training" : "member " + (member + 1);
    run.progress().step(stage, curve.size(), schedule.epochs(), figures);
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
